import { X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { ACTION_NAMES, actionInfo, STICKS, type Action } from '@shared/contract/actions';
import { bindStick, EMPTY_PROFILE, type PadProfile, type StickBinding } from '@shared/contract/pad-profile';
import type { Axis } from '@shared/control/axes';
import { pressName, stickName } from '../input/names';
import { profileFor } from '../input/ownership';
import { isDown, stickValue, type Pad } from '../input/pad-reader';
import { updateSettings } from '../station/connection';
import { useSettings } from '../station/store';
import { Button } from '../ui/button';
import { Switch } from '../ui/fields';
import { Notice, Section } from '../ui/layout';
import { movedAxis, newPress, watchPad } from './pad-capture';
import { ShapeSliders } from './shape-sliders';

const without = <T,>(bindings: Record<string, T>, gone: (binding: T, name: string) => boolean) =>
  Object.fromEntries(Object.entries(bindings).filter(([name, binding]) => !gone(binding, name)));

export function AxisBar({ value, label }: { value: number; label: string }) {
  return (
    <span
      className="axis-bar"
      role="meter"
      aria-label={label}
      aria-valuemin={-1}
      aria-valuemax={1}
      aria-valuenow={value}
    >
      <i style={{ transform: `scaleX(${value})` }} />
    </span>
  );
}

export function PadMapping({ pad }: { pad: Pad }) {
  const profiles = useSettings(({ pads }) => pads);
  const profile = profileFor(pad, profiles) ?? EMPTY_PROFILE;
  const standard = pad.mapping === 'standard';
  /** What is being bound, or `calibration`. */
  const [listening, setListening] = useState<string>();
  const stop = useRef(() => {});
  useEffect(() => () => stop.current(), []);

  const save = (change: Partial<PadProfile>) =>
    updateSettings({ pads: { ...profiles, [pad.id]: { ...profile, ...change } } });
  const finish = () => (stop.current(), (stop.current = () => {}), setListening(undefined));
  const listen = (name: string, each: (now: Pad) => void) => {
    finish();
    if (listening === name) return;
    setListening(name);
    stop.current = watchPad(pad, each);
  };
  const shifted = (now: Pad) => profile.actions.shift !== undefined && isDown(now, profile.actions.shift);

  const bindAxis = (name: Axis) =>
    listen(name, (now) => {
      const moved = movedAxis(pad, now);
      if (!moved) return;
      const binding = bindStick({ axis: moved.axis, inverted: moved.change < 0, shift: shifted(now) });
      void save({
        sticks: {
          ...without(profile.sticks, ({ axis, shift }) => axis === binding.axis && shift === binding.shift),
          [name]: binding,
        },
      });
      finish();
    });
  const bindAction = (name: Action) =>
    listen(name, (now) => {
      const press = newPress(pad, now, name === 'shift' ? undefined : profile.actions.shift);
      if (!press) return;
      const binding = { ...press, shift: name !== 'shift' && name !== 'disarm' && shifted(now) };
      void save({
        actions: {
          ...without(profile.actions, (other) => JSON.stringify(other) === JSON.stringify(binding)),
          [name]: binding,
        },
      });
      finish();
    });
  const ranges = useRef<[number, number][]>([]);
  const calibrate = () => {
    if (listening === 'calibration') {
      const calibrated = Object.entries(profile.sticks).map(([name, binding]): [string, StickBinding] => {
        const [low = 0, high = 0] = ranges.current[binding.axis] ?? [];
        return [
          name,
          high - low > 0.3 ? { ...binding, calibration: [low, pad.axes[binding.axis] ?? 0, high] } : binding,
        ];
      });
      void save({ sticks: Object.fromEntries(calibrated) });
    }
    ranges.current = [];
    listen(
      'calibration',
      ({ axes }) =>
        (ranges.current = axes.map((value, i) => [
          Math.min(value, ranges.current[i]?.[0] ?? value),
          Math.max(value, ranges.current[i]?.[1] ?? value),
        ])),
    );
  };

  return (
    <>
      <div className="row">
        <Button pressed={listening === 'calibration'} onClick={calibrate}>
          {listening === 'calibration' ? 'Finish calibration' : 'Calibrate'}
        </Button>
        <Button
          disabled={!Object.hasOwn(profiles, pad.id)}
          onClick={() => void updateSettings({ pads: without(profiles, (_, id) => id === pad.id) })}
        >
          Reset mapping
        </Button>
      </div>
      {listening === 'calibration' && (
        <Notice>
          Move every stick and knob to both its ends. Then let go, turn a depth knob to its neutral mark, and
          finish.
        </Notice>
      )}
      <div className="columns">
        <Section title="Sticks">
          {(Object.keys(STICKS) as Axis[]).map((name) => {
            const [{ label, positive }, binding] = [STICKS[name], profile.sticks[name]];
            const adjust = (change: Partial<StickBinding>) =>
              save({ sticks: { ...profile.sticks, [name]: { ...binding, ...change } } });
            return (
              <div key={name} className="card" role="group" aria-label={label}>
                <div className="row tight">
                  <span className="grow">
                    {label}
                    <AxisBar label={`${label} now`} value={binding ? stickValue(pad, binding) : 0} />
                  </span>
                  <Button
                    className="binding"
                    pressed={listening === name}
                    aria-label={`Bind ${label}`}
                    onClick={() => bindAxis(name)}
                  >
                    {listening === name ? `Push ${positive}` : stickName(binding, standard)}
                  </Button>
                  <Button
                    icon={X}
                    aria-label={`Unbind ${label}`}
                    disabled={!binding}
                    onClick={() => void save({ sticks: without(profile.sticks, (_, key) => key === name) })}
                  />
                </div>
                {binding && (
                  <details>
                    <summary>Invert, dead band, expo</summary>
                    <Switch
                      label="Invert"
                      checked={binding.inverted}
                      onChange={(inverted) => adjust({ inverted })}
                    />
                    <ShapeSliders shape={binding} leastDeadBand={0} onChange={adjust} />
                  </details>
                )}
              </div>
            );
          })}
        </Section>
        <Section title="Buttons">
          <ul className="list">
            {ACTION_NAMES.map((name) => (
              <li key={name}>
                <span className="grow">{actionInfo(name).label}</span>
                <Button
                  className="binding"
                  pressed={listening === name}
                  aria-label={`Bind ${actionInfo(name).label}`}
                  onClick={() => bindAction(name)}
                >
                  {listening === name ? 'Press it' : pressName(profile.actions[name], standard)}
                </Button>
                <Button
                  icon={X}
                  aria-label={`Unbind ${actionInfo(name).label}`}
                  disabled={!profile.actions[name]}
                  onClick={() => void save({ actions: without(profile.actions, (_, key) => key === name) })}
                />
              </li>
            ))}
          </ul>
        </Section>
      </div>
    </>
  );
}
