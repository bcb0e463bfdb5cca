import { effortQuantity, type ChannelName } from '@shared/contract/channels';
import { entriesOf } from '@shared/keyed';
import type { LearnedModel } from '@shared/vehicle/tuning';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { LivePlot } from '../../plots/live-plot';
import { act } from '../../station/connection';
import { Button } from '../../ui/button';
import { confirm } from '../../ui/confirm';
import { Notice } from '../../ui/layout';
import { ThrusterCurves } from './thruster-curves';

const SPAN = 80;

const seriesOf = (labels: Partial<Record<ChannelName, string>>) =>
  entriesOf(labels).map(([channel, label = '']) => ({ channel, label }));

export function LearningPanel({ loop: { dof, law } }: { loop: LoopSpec }) {
  if (dof !== 'yaw' && dof !== 'z')
    return <Notice>Leadline learns heading and depth. Choose one of those as the axis.</Notice>;
  const forget = () =>
    confirm({
      title: 'Forget what has been learned?',
      text: 'Heading and depth start again from a first guess. A few turns and dives teach them anew.',
      verb: 'Forget',
      onConfirm: () => act({ type: 'forgetLearning' }),
    });
  const own = (
    labels: Partial<Record<'inertia' | Exclude<keyof LearnedModel, 'gain' | 'parameters'>, string>>,
  ) => entriesOf(labels).map(([part, label = '']) => ({ channel: `${dof}.${part}` as const, label }));
  return (
    <>
      <div className="row">
        <p className="grow">
          Leadline learns whenever the vehicle is armed and under water, whoever steers. The adaptive law
          flies on this model.
        </p>
        <Button onClick={forget}>Reset learning</Button>
      </div>
      <ThrusterCurves dof={dof} />
      <div className="plot-grid">
        {law.startsWith('dai') && (
          <LivePlot
            title="DAI estimates"
            quantity="number"
            span={SPAN}
            series={seriesOf({
              daiInertia: 'Inertia',
              daiLinearDrag: 'Linear drag',
              daiQuadraticDrag: 'Quadratic drag',
            })}
          />
        )}
        {law === 'istr' && (
          <LivePlot
            title="Regulator's plant"
            quantity="number"
            span={SPAN}
            series={seriesOf({ istrA1: 'a1', istrA2: 'a2', istrB0: 'b0', istrB1: 'b1' })}
          />
        )}
        <LivePlot
          title={dof === 'z' ? 'Mass (kg)' : 'Inertia (kg·m²)'}
          quantity="number"
          span={SPAN}
          series={own({ inertia: 'Estimate' })}
        />
        <LivePlot
          title="Drag (SI)"
          quantity="number"
          span={SPAN}
          series={own({ linearDrag: 'Linear', quadraticDrag: 'Quadratic' })}
        />
        <LivePlot
          title="Thruster response"
          quantity="shortTime"
          span={SPAN}
          series={own({ lag: 'Lag', delay: 'Delay' })}
        />
        <LivePlot
          title={dof === 'z' ? 'Weight in water' : 'Tether torque'}
          quantity={effortQuantity(dof)}
          span={SPAN}
          series={own({ bias: 'Estimate' })}
        />
      </div>
    </>
  );
}
