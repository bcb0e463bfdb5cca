import { effortQuantity, type ChannelName } from '@shared/contract/channels';
import type { Quantity } from '@shared/display/units';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { LivePlot } from '../../plots/live-plot';
import { act } from '../../station/connection';
import { Button } from '../../ui/button';
import { confirm } from '../../station/question';
import { Notice } from '../../ui/layout';
import { ThrusterCurves } from './thruster-curves';

const SPAN = 80;

const plot = (title: string, quantity: Quantity, ...series: [ChannelName, string][]) => (
  <LivePlot
    {...{ title, quantity }}
    span={SPAN}
    series={series.map(([channel, label]) => ({ channel, label }))}
  />
);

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
        {law.startsWith('dai') &&
          plot(
            'DAI estimates',
            'number',
            ['daiInertia', 'Inertia'],
            ['daiLinearDrag', 'Linear drag'],
            ['daiQuadraticDrag', 'Quadratic drag'],
          )}
        {law === 'istr' &&
          plot(
            "Regulator's plant",
            'number',
            ['istrA1', 'a1'],
            ['istrA2', 'a2'],
            ['istrB0', 'b0'],
            ['istrB1', 'b1'],
          )}
        {plot(dof === 'z' ? 'Mass (kg)' : 'Inertia (kg·m²)', 'number', [`${dof}.inertia`, 'Estimate'])}
        {plot('Drag (SI)', 'number', [`${dof}.linearDrag`, 'Linear'], [`${dof}.quadraticDrag`, 'Quadratic'])}
        {plot('Thruster response', 'shortTime', [`${dof}.lag`, 'Lag'], [`${dof}.delay`, 'Delay'])}
        {plot(dof === 'z' ? 'Weight in water' : 'Tether torque', effortQuantity(dof), [
          `${dof}.bias`,
          'Estimate',
        ])}
      </div>
    </>
  );
}
