import { topicName } from '@shared/navigation/odometry';
import { editAndSave, updateSettings } from '../../station/connection';
import { useSettings, useVehicle } from '../../station/store';
import { Segmented, Switch, TextField } from '../../ui/fields';
import { Facts, Section } from '../../ui/layout';
import { Readout } from '../../ui/readout';
import { MountingFields } from './mounting-fields';
import { PositionSection, SurveySection } from './position-sections';

export function NavigationPanel() {
  const rowe = useSettings((settings) => settings.rowe);
  const odometry = useSettings((settings) => settings.odometry);
  const { ros } = useVehicle();
  return (
    <div className="columns">
      <PositionSection />
      <SurveySection />
      <Section title="DVL">
        <Switch
          label="A Rowe DVL is on the vehicle's bus"
          checked={rowe.on}
          onChange={(on) => updateSettings({ rowe: { on } })}
        />
        {rowe.on && (
          <MountingFields
            of="Rowe"
            mounting={rowe.mounting}
            onChange={(mounting) => updateSettings({ rowe: { mounting } })}
          />
        )}
        <p className="quiet">
          Add a Water Linked DVL under Instruments. Offsets are from the centre of gravity, where the
          simulator has its own.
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
        <MountingFields
          of="Odometry"
          mounting={odometry.mounting}
          onChange={(mounting) => updateSettings({ odometry: { mounting } })}
        />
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
