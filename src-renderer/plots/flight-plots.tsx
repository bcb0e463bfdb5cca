import { thrusterChannel, thrusterLabel } from '@shared/contract/channels';
import type { Dof } from '@shared/vehicle/axes';
import { LivePlot, type Series } from './live-plot';

const SPAN = 30;

/** The same three plots serve live flight and replay. */
export function FlightPlots({ thrusters }: { thrusters: readonly { id: string }[] }) {
  const held = (dof: Dof): Series[] => [
    { channel: `${dof}.measured`, label: 'Measured' },
    { channel: `${dof}.setpoint`, label: 'Target', dashed: true },
  ];
  return (
    <>
      <LivePlot
        title="Thrust"
        quantity="share"
        span={SPAN}
        series={thrusters.map(({ id }) => ({
          channel: thrusterChannel(id, 'power'),
          label: thrusterLabel(id),
        }))}
      />
      <LivePlot title="Heading" quantity="angle" span={SPAN} series={held('yaw')} compass />
      <LivePlot title="Depth" quantity="length" span={SPAN} series={held('z')} downwards />
    </>
  );
}
