import { Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { controlInfo, matchControls, type CameraControl } from '@shared/camera/controls';
import type { CameraValue } from '@shared/camera/protocol';
import { commandCamera, control, setCamera } from '../../input/camera-actions';
import { updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { Button } from '../../ui/button';
import { NumberField, Switch, TextField } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { Slider } from '../../ui/slider';

const NONE: Record<string, CameraValue> = {};

export function useControls() {
  const parameters = useStation(({ camera }) => camera?.parameters ?? NONE);
  const matches = useSettings(({ camera }) => camera.matches);
  const keys = matchControls(parameters, matches);
  return {
    parameters,
    keys,
    valueOf: (name: CameraControl) =>
      Number(parameters[keys[name] ?? ''] ?? controlInfo(name).range?.initial),
  };
}

/** Nothing, when the camera has no such parameter. */
export function KnownControl({ name, disabled }: { name: CameraControl; disabled?: boolean }) {
  const { parameters, keys } = useControls();
  const key = keys[name];
  const { label, range } = controlInfo(name);
  if (key === undefined) return null;
  const value = parameters[key]!;
  if (!range)
    return (
      <Switch
        label={label}
        checked={Boolean(value)}
        onChange={(on) => commandCamera('set', key, typeof value === 'number' ? Number(on) : on)}
      />
    );
  // Pan is positive to the left, and a slider should move the way that the view does.
  const sign = name === 'pan' ? -1 : 1;
  return (
    <Slider
      {...{ label, disabled, min: range.min, max: range.max }}
      step={name === 'zoom' ? 0.1 : 0.01}
      value={sign * Number(value)}
      format={(shown) => (name === 'zoom' ? `${shown.toFixed(1)}×` : (sign * shown + 0).toFixed(2))}
      onChange={(next) => commandCamera('set', key, sign * next + 0)}
      onReset={() => commandCamera('reset', key)}
    />
  );
}

/** For a parameter that the guide does not describe. Its type is all that is known of it. */
export function GenericControl({ name, value }: { name: string; value: CameraValue }) {
  const set = (next: CameraValue) => commandCamera('set', name, next);
  if (typeof value === 'boolean') return <Switch label={name} checked={value} onChange={set} />;
  return (
    <div className="row ends">
      {typeof value === 'number' ? (
        <NumberField label={name} value={value} onCommit={set} />
      ) : (
        <TextField whole label={name} value={value} onCommit={set} />
      )}
      <Button aria-label={`Reset ${name}`} onClick={() => void commandCamera('reset', name)}>
        Reset
      </Button>
    </div>
  );
}

export function Presets({ kind, controls }: { kind: 'view' | 'look'; controls: readonly CameraControl[] }) {
  const presets = useSettings(({ camera }) => camera[`${kind}s`]);
  const [name, setName] = useState('');
  const keep = (list: typeof presets) => updateSettings({ camera: { [`${kind}s`]: list } });
  const save = () => {
    const values = Object.fromEntries(
      controls.flatMap((each) => (control(each) ? [[each, control(each)!.value]] : [])),
    );
    const unused = (number: number): string => {
      const numbered = `${kind === 'view' ? 'View' : 'Look'} ${number}`;
      return presets.some((preset) => preset.name === numbered) ? unused(number + 1) : numbered;
    };
    const title = name.trim() || unused(presets.length + 1);
    void keep([...presets.filter((preset) => preset.name !== title), { name: title, values }]);
    setName('');
  };
  return (
    <Section title={`Saved ${kind}s`}>
      {presets.map((preset) => (
        <div className="row tight" key={preset.name}>
          <Button
            className="grow"
            onClick={() =>
              controls.forEach((each) => each in preset.values && setCamera(each, preset.values[each]!))
            }
          >
            {preset.name}
          </Button>
          <Button
            icon={Trash2}
            aria-label={`Delete ${preset.name}`}
            onClick={() => void keep(presets.filter((other) => other !== preset))}
          />
        </div>
      ))}
      <div className="row">
        <TextField
          bare
          label={`Name of the ${kind}`}
          placeholder="Name"
          maxLength={30}
          value={name}
          onCommit={setName}
        />
        <Button icon={Plus} onClick={save}>
          Save {kind}
        </Button>
      </div>
    </Section>
  );
}
