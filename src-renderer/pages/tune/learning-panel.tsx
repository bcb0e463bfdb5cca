import { effortQuantity } from '@shared/contract/channels';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { act } from '../../station/connection';
import { Button } from '../../ui/button';
import { confirm } from '../../ui/confirm';
import { Notice } from '../../ui/layout';
import { LiveChart } from '../../ui/live-chart';
import { ThrusterCurves } from './thruster-curves';

const SPAN = 80;

const seriesOf = (labels: Record<string, string>, prefix = '') =>
  Object.entries(labels).map(([name, label]) => ({ channel: prefix + name, label }));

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
  const own = (labels: Record<string, string>) => seriesOf(labels, `${dof}.`);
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
      <div className="chart-grid">
        {law.startsWith('dai') && (
          <LiveChart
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
          <LiveChart
            title="Regulator's plant"
            quantity="number"
            span={SPAN}
            series={seriesOf({ istrA1: 'a1', istrA2: 'a2', istrB0: 'b0', istrB1: 'b1' })}
          />
        )}
        <LiveChart
          title={dof === 'z' ? 'Mass (kg)' : 'Inertia (kg·m²)'}
          quantity="number"
          span={SPAN}
          series={own({ inertia: 'Estimate' })}
        />
        <LiveChart
          title="Drag (SI)"
          quantity="number"
          span={SPAN}
          series={own({ linearDrag: 'Linear', quadraticDrag: 'Quadratic' })}
        />
        <LiveChart
          title="Thruster response"
          quantity="shortTime"
          span={SPAN}
          series={own({ lag: 'Lag', delay: 'Delay' })}
        />
        <LiveChart
          title={dof === 'z' ? 'Weight in water' : 'Tether torque'}
          quantity={effortQuantity(dof)}
          span={SPAN}
          series={own({ bias: 'Estimate' })}
        />
      </div>
    </>
  );
}
