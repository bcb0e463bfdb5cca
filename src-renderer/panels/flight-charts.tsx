import { thrusterChannel, thrusterLabel } from '@shared/contract/channels';
import { LiveChart } from '../ui/live-chart';

const SPAN = 30;

/** The same three charts serve live flight and replay. */
export function FlightCharts({ thrusters }: { thrusters: readonly { id: string }[] }) {
  const held = (dof: string) => [
    { channel: `${dof}.measured`, label: 'Measured' },
    { channel: `${dof}.setpoint`, label: 'Target', dashed: true },
  ];
  return (
    <>
      <LiveChart
        title="Thrust"
        quantity="share"
        span={SPAN}
        series={thrusters.map(({ id }) => ({
          channel: thrusterChannel(id, 'power'),
          label: thrusterLabel(id),
        }))}
      />
      <LiveChart title="Heading" quantity="angle" span={SPAN} series={held('yaw')} compass />
      <LiveChart title="Depth" quantity="length" span={SPAN} series={held('z')} downwards />
    </>
  );
}
