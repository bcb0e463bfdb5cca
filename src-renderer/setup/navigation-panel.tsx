import type { Settings } from '@shared/contract/settings';
import { unitOf } from '@shared/contract/units';
import type { Vector3 } from '@shared/maths/rotation';
import { topicName } from '@shared/navigation/odometry';
import { editAndSave, updateSettings } from '../station/connection';
import { useSettings, useUnit, useVehicle } from '../station/store';
import { NumberField, Segmented, TextField } from '../ui/fields';
import { Facts, Section } from '../ui/layout';
import { Readout } from '../ui/readout';

const PARTS = { offset: ['Forward', 'Starboard', 'Down'], rotation: ['Roll', 'Pitch', 'Yaw'] };

function MountingFields({ source }: { source: 'dvl' | 'odometry' }) {
  const mounting = useSettings((settings) => settings[source].mounting);
  const units = { offset: useUnit('length'), rotation: unitOf('angle') };
  return (['offset', 'rotation'] as const).map((part) => (
    <div className="row" key={part} role="group" aria-label={`${source} mounting ${part}`}>
      {PARTS[part].map((label, i) => (
        <NumberField
          key={label}
          label={label}
          unit={units[part]}
          value={mounting[part][i]}
          onCommit={(value) =>
            updateSettings({
              [source]: { mounting: { ...mounting, [part]: mounting[part].with(i, value) as Vector3 } },
            })
          }
        />
      ))}
    </div>
  ));
}

export function NavigationPanel() {
  const [dvl, odometry] = [
    useSettings((settings) => settings.dvl),
    useSettings((settings) => settings.odometry),
  ];
  const { ros } = useVehicle();
  const kinds: [Settings['dvl']['kind'], string][] = [
    ['none', 'None'],
    ['waterLinked', 'Water Linked'],
    ['rowe', 'Rowe, on the bus'],
  ];
  return (
    <div className="columns">
      <Section title="DVL">
        <Segmented
          bare
          label="DVL"
          value={dvl.kind}
          options={kinds}
          onChange={(kind) => updateSettings({ dvl: { kind } })}
        />
        {dvl.kind === 'waterLinked' && (
          <TextField
            label="DVL address"
            placeholder="host, or host:port"
            value={dvl.address}
            onCommit={(address) => updateSettings({ dvl: { address: address.trim() } })}
          />
        )}
        {dvl.kind !== 'none' && <MountingFields source="dvl" />}
        <p className="quiet">
          Offsets are from the centre of gravity. The simulator has either DVL, mounted there.
        </p>
      </Section>
      <Section title="ROS odometry">
        <TextField
          label="rosbridge address"
          placeholder="ws://host:9090"
          value={odometry.url}
          onCommit={(url) => updateSettings({ odometry: { url: url.trim() } })}
        />
        <TextField
          label="ROS namespace"
          placeholder="As in the vehicle's launch file"
          value={ros.namespace}
          onCommit={(text) =>
            editAndSave([{ path: ['leadline', 'ros_namespace'], value: text.trim() || '/' }])
          }
        />
        <Segmented
          label="Frames"
          value={odometry.frames}
          options={[
            ['auto', 'By name'],
            ['enu', 'East-north-up'],
            ['ned', 'North-east-down'],
          ]}
          onChange={(frames) => updateSettings({ odometry: { frames } })}
        />
        <MountingFields source="odometry" />
        <p className="quiet">
          The topic is the vehicle file's: {topicName(ros, ros.odometrySource)}. With a DVL chosen, odometry
          gives only attitude and depth.
        </p>
      </Section>
      <Section title="Now">
        <Facts
          facts={[
            ['Quality', <Readout key="" channel="navigationQuality" quantity="share" />],
            ['Speed ahead', <Readout key="" channel="surge.measured" quantity="speed" />],
            ['Altitude', <Readout key="" channel="altitude" quantity="length" />],
            ['Reports rejected', <Readout key="" channel="navigationRejected" quantity="count" />],
          ]}
        />
      </Section>
    </div>
  );
}
