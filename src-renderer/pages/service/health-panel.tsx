import { thrusterChannel, thrusterLabel } from '@shared/contract/channels';
import { toShown, unitOf } from '@shared/display/units';
import { THRUSTER_FAULTS } from '@shared/protocol/modules';
import { Plot } from '../../plots/plot';
import { liveFeed, useReading } from '../../station/feed';
import { useFlight, useUnits, useVehicle } from '../../station/store';
import { HEALTH_CHANNELS, useTrends } from '../../station/trends';
import { useRequest } from '../../station/use-request';
import { Facts, Section, Table } from '../../ui/layout';
import { Readout } from '../../ui/readout';

const BOARD_NAMES: Record<string, string> = {
  cpu: 'CPU board',
  power: 'Power board',
  depth: 'Depth board',
  cameraIo: 'Camera I/O board',
  camera: 'Camera',
  lights: 'Lights',
  horizontalThrusters: 'Horizontal thrusters',
  verticalThruster: 'Vertical thruster',
};

function RunTime() {
  const seconds = useRequest({ type: 'readRegisters' }, 0, 5000).result?.runTimeS;
  return <>{seconds === undefined ? '–' : `${(seconds / 3600).toFixed(1)} h`}</>;
}

export function Identity() {
  const { name, driver } = useVehicle();
  const { firmware, configuration } = useFlight((flight) => flight.identity) ?? {};
  const boards = Object.entries(configuration?.boards ?? {}).map(
    ([board, revision]) => [BOARD_NAMES[board] ?? board, revision] as const,
  );
  const own = [
    ['Serial number', configuration?.serialNumber ?? '–'],
    ['Firmware', firmware ?? '–'],
    ['Run time', <RunTime key="" />],
    ...boards,
  ] as const;
  return (
    <Section title="Identity">
      <Facts facts={[['Vehicle', name], ...(driver === 'pro4' ? own : [])]} />
    </Section>
  );
}

function Faults({ id }: { id: string }) {
  const bits = useReading(thrusterChannel(id, 'faults'), 1);
  const faults = Number.isNaN(bits) ? ['no reply'] : THRUSTER_FAULTS.filter((_, bit) => bits & (1 << bit));
  return faults.length > 0 ? <b className="bad">{faults.join(', ')}</b> : <>None</>;
}

export function HealthPanel() {
  const { driver, thrusters } = useVehicle();
  const history = useTrends((trends) => trends.health);
  const units = useUnits();
  const now = history.at(-1)?.at ?? 0;
  const parts = ['rpm', 'volts', 'amps', 'tempC'] as const;
  return (
    <>
      {driver === 'm5' && (
        <Table
          headers={['Thruster', 'Node', 'Speed', 'Voltage', 'Current', 'Temperature', 'Faults']}
          rows={thrusters.map(({ id, node }) => [
            thrusterLabel(id),
            node,
            ...parts.map((part) => <Readout key={part} channel={thrusterChannel(id, part)} />),
            <Faults key="" id={id} />,
          ])}
        />
      )}
      <div className="plot-grid">
        {HEALTH_CHANNELS.filter((channel) => driver === 'pro4' || channel === 'tetherVoltage').map(
          (channel) => {
            const { label, quantity } = liveFeed.channels.find(({ name }) => name === channel)!;
            const points = history.map(({ at, values }) => ({
              x: (at - now) / 60_000,
              y: toShown(values[channel], unitOf(quantity, units)),
            }));
            return (
              <Plot
                key={channel}
                title={label}
                xUnit=" min"
                lines={[{ label: 'Now', points, value: <Readout channel={channel} /> }]}
              />
            );
          },
        )}
      </div>
    </>
  );
}
