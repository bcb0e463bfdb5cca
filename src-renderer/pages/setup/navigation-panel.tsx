import { topicName } from '@shared/navigation/odometry';
import { editAndSave, updateSettings } from '../../station/connection';
import { useSettings, useVehicle } from '../../station/store';
import { TextField } from '../../ui/fields';
import { Facts, Section } from '../../ui/layout';
import { Readout } from '../../ui/readout';
import { SettingChoice, SettingSwitch, SettingText } from '../../ui/setting-fields';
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
        <SettingSwitch label="A Rowe DVL is on the vehicle's bus" setting="rowe.on" />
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
        <SettingText whole label="rosbridge address" setting="odometry.url" placeholder="ws://host:9090" />
        <TextField
          whole
          label="ROS namespace"
          placeholder="As in the vehicle's launch file"
          value={ros.namespace}
          onCommit={(text) =>
            editAndSave([{ path: ['leadline', 'ros_namespace'], value: text.trim() || '/' }])
          }
        />
        <SettingChoice
          label="Frames"
          setting="odometry.frames"
          options={{ auto: 'By name', enu: 'East-north-up', ned: 'North-east-down' }}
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
            ['Quality', <Readout key="" channel="navigationQuality" />],
            ['Speed ahead', <Readout key="" channel="surge.measured" />],
            ['Altitude', <Readout key="" channel="altitude" />],
            ['Reports rejected', <Readout key="" channel="navigationRejected" />],
          ]}
        />
      </Section>
    </div>
  );
}
