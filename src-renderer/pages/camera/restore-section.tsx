import { DEFAULT_STRENGTH } from '@shared/vision/restore';
import { updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { useView } from '../../station/view';
import { Switch } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { percent } from '../../ui/readout';
import { SettingSwitch } from '../../ui/setting-fields';
import { Slider } from '../../ui/slider';

export function RestoreSection() {
  const restored = useView((view) => view.restored);
  const split = useView((view) => view.split);
  const { strength } = useSettings(({ restore }) => restore);
  return (
    <Section title="See through the murk">
      <div>
        <Switch
          label="Restore colour and contrast"
          checked={restored}
          onChange={(on) => useView.setState({ restored: on })}
        />
        {restored && (
          <>
            <Slider
              label="Strength"
              value={strength}
              min={0.1}
              max={1.5}
              step={0.05}
              format={percent}
              onChange={(now) => updateSettings({ restore: { strength: now } })}
              onReset={() => updateSettings({ restore: { strength: DEFAULT_STRENGTH } })}
            />
            <Switch
              label="Split view: the left half as it is"
              checked={split}
              onChange={(on) => useView.setState({ split: on })}
            />
            <SettingSwitch label="On stills too, which then say so" setting="restore.stills" />
          </>
        )}
      </div>
    </Section>
  );
}
