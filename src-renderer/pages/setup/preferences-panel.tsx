import { WATER_DENSITIES } from '@shared/contract/settings';
import { FAULT_LABELS, FAULTS } from '@shared/contract/simulator';
import { act, updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { Segmented, Switch, toggled } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { SettingChoice, SettingNumber, SettingSwitch } from '../../ui/setting-fields';

export function WaterSection() {
  const waterDensity = useSettings((settings) => settings.waterDensity);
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
        <SettingNumber label="Density (kg/m³)" setting="waterDensity" />
      </div>
      <SettingChoice label="Units" setting="units" options={{ metric: 'Metric', imperial: 'Imperial' }} />
    </Section>
  );
}

export function PreferencesPanel() {
  return (
    <div className="columns">
      <WaterSection />
      <Section title="Screen">
        <SettingChoice label="Theme" setting="theme" options={{ dark: 'Dark', sunlight: 'Sunlight' }} />
        <div>
          <SettingSwitch label="On-screen sticks, unless a gamepad steers" setting="touchSticks" />
          <SettingSwitch label="Show the whole picture, uncropped" setting="video.wholePicture" />
        </div>
      </Section>
      <Section title="Alarms">
        <div className="row">
          <SettingNumber label="Hull humidity from (%)" setting="alarms.humidityLimitPercent" />
          <SettingNumber label="Tether below (V)" setting="alarms.lowVolts" />
        </div>
        <SettingSwitch label="Sound" setting="sound" />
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
            onChange={(on) => act({ type: 'setFaults', faults: toggled(FAULTS, faults, fault, on) })}
          />
        ))}
      </div>
    </Section>
  );
}
