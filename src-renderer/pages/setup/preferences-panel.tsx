import { WATER_DENSITIES } from '@shared/contract/settings';
import { FAULT_LABELS, FAULTS } from '@shared/contract/simulator';
import { act, updateSettings } from '../../station/connection';
import { useStation } from '../../station/store';
import { NumberField, Segmented, Switch } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';

export function WaterSection() {
  const { waterDensity, units } = useStation((state) => state.settings);
  const waters = [
    [String(WATER_DENSITIES.fresh), 'Fresh'],
    [String(WATER_DENSITIES.salt), 'Salt'],
  ] as const;
  return (
    <Section title="Water and units">
      <div className="row">
        <Segmented
          label="Water"
          value={String(waterDensity)}
          options={waters}
          onChange={(density) => updateSettings({ waterDensity: Number(density) })}
        />
        <NumberField
          label="Density (kg/m³)"
          min={900}
          max={1300}
          value={waterDensity}
          onCommit={(density) => updateSettings({ waterDensity: density })}
        />
      </div>
      <Segmented
        label="Units"
        value={units}
        options={[
          ['metric', 'Metric'],
          ['imperial', 'Imperial'],
        ]}
        onChange={(system) => updateSettings({ units: system })}
      />
    </Section>
  );
}

export function PreferencesPanel() {
  const { theme, sound, touchSticks, video, alarms } = useStation((state) => state.settings);
  return (
    <div className="columns">
      <WaterSection />
      <Section title="Screen">
        <Segmented
          label="Theme"
          value={theme}
          options={[
            ['dark', 'Dark'],
            ['sunlight', 'Sunlight'],
          ]}
          onChange={(choice) => updateSettings({ theme: choice })}
        />
        <div>
          <Switch
            label="On-screen sticks, unless a gamepad steers"
            checked={touchSticks}
            onChange={(on) => updateSettings({ touchSticks: on })}
          />
          <Switch
            label="Show the whole picture, uncropped"
            checked={video.wholePicture}
            onChange={(wholePicture) => updateSettings({ video: { wholePicture } })}
          />
        </div>
      </Section>
      <Section title="Alarms">
        <div className="row">
          <NumberField
            label="Hull humidity from (%)"
            min={30}
            max={100}
            value={alarms.humidityLimitPercent}
            onCommit={(humidityLimitPercent) => updateSettings({ alarms: { humidityLimitPercent } })}
          />
          <NumberField
            label="Tether below (V)"
            min={0}
            max={100}
            value={alarms.lowVolts}
            onCommit={(lowVolts) => updateSettings({ alarms: { lowVolts } })}
          />
        </div>
        <Switch label="Sound" checked={sound} onChange={(on) => updateSettings({ sound: on })} />
      </Section>
    </div>
  );
}

export function FaultsPanel() {
  const faults = useStation((state) => state.faults);
  const simulated = useStation(({ connection }) => connection.simulated);
  if (!simulated)
    return <Notice>Faults can be switched on only in the simulator. Choose it under Connection.</Notice>;
  return (
    <Section title="Faults to practise with">
      <div className="columns close">
        {FAULTS.map((fault) => (
          <Switch
            key={fault}
            label={FAULT_LABELS[fault]}
            checked={faults.includes(fault)}
            onChange={(on) =>
              act({
                type: 'setFaults',
                faults: FAULTS.filter((each) => (each === fault ? on : faults.includes(each))),
              })
            }
          />
        ))}
      </div>
    </Section>
  );
}
