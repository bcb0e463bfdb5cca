import { X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { ACTION_NAMES, actionInfo, STICKS, type Action } from '@shared/contract/actions';
import { EMPTY_PROFILE, type AxisBinding, type PadProfile } from '@shared/contract/pad-profile';
import { messageOf } from '@shared/errors';
import type { Axis } from '@shared/vehicle/axes';
import { pressName, stickName } from '../../input/names';
import { canOwn, padKey, profileFor } from '../../input/ownership';
import type { Pad } from '../../input/pad-controls';
import { PadReader } from '../../input/pad-reader';
import { calibrated, without } from '../../input/profile-edits';
import { updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { toast, warn } from '../../station/toast-store';
import { useView } from '../../station/view';
import { Button } from '../../ui/button';
import { Switch } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { watchBinding, watchPad } from './pad-capture';
import { ShapeSliders } from './shape-sliders';

/** A knob has no spring to find its neutral, so that is made wider. */
const KNOB_DEAD_BAND = 0.1;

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
  const [reader] = useState(() => new PadReader());
  const { sticks } = reader.read(pad, profile);
  /** What is being bound, or `calibration`. */
  const [listening, setListening] = useState<string>();
  const [wantsOpposite, setWantsOpposite] = useState(false);
  const stop = useRef(() => {});
  const ranges = useRef<[number, number][]>([]);
  useEffect(() => () => stop.current(), []);

  const save = (change: Partial<PadProfile>) => {
    stop.current();
    return store(change);
  };
  const store = (change: Partial<PadProfile>) =>
    updateSettings({ pads: { ...profiles, [pad.id]: { ...profile, ...change } } });
  const toggle = (name: string, watch: () => () => void) => {
    stop.current();
    setWantsOpposite(false);
    setListening(listening === name ? undefined : name);
    if (listening !== name) stop.current = watch();
  };

  // The first reading of a gesture is stored at once, and revised if letting go shows it to be a trigger or a hat.
  const bind = (name: Axis | Action) =>
    toggle(name, () => {
      let stored = false;
      return watchBinding(name, profile, pad, ({ stage, edit }) => {
        if (edit ?? stored) void store(edit?.profile ?? profile);
        stored = edit !== undefined;
        if (stage === 'opposite') setWantsOpposite(true);
        setListening(edit || stage === 'refused' ? undefined : name);
        if (edit?.displaced.length) toast({ text: `Now unbound: ${edit.displaced.join('; ')}.` });
      });
    });
  const calibrate = () => {
    try {
      if (listening === 'calibration') void save(calibrated(profile, ranges.current, pad.axes));
    } catch (error) {
      warn(messageOf(error));
    }
    ranges.current = pad.axes.map((value) => [value, value]);
    toggle('calibration', () =>
      watchPad(pad, ({ axes }) => {
        ranges.current = ranges.current.map(([low, high], i) => [
          Math.min(low, axes[i]!),
          Math.max(high, axes[i]!),
        ]);
      }),
    );
  };

  return (
    <>
      <div className="row">
        <Button onClick={() => (stop.current(), useView.setState({ guidedPad: padKey(pad) }))}>
          Bind step by step
        </Button>
        <Button pressed={listening === 'calibration'} onClick={calibrate}>
          {listening === 'calibration' ? 'Finish calibration' : 'Calibrate'}
        </Button>
        <Button
          disabled={!Object.hasOwn(profiles, pad.id)}
          onClick={() => (
            stop.current(),
            void updateSettings({ pads: without(profiles, (id) => id === pad.id) })
          )}
        >
          Reset mapping
        </Button>
      </div>
      {!canOwn(pad, profiles) && (
        <Notice caution>This controller cannot have the sticks until Disarm is bound.</Notice>
      )}
      {listening === 'calibration' && (
        <Notice>
          Move every stick and knob to both its ends. Then let go, turn a depth knob to its neutral mark, and
          finish.
        </Notice>
      )}
      <div className="columns">
        <Section title="Sticks">
          {(Object.keys(STICKS) as Axis[]).map((name) => {
            const { label, positive, negative } = STICKS[name];
            const binding = profile.sticks[name];
            const adjust = (change: Partial<AxisBinding>) =>
              save({ sticks: { ...profile.sticks, [name]: { ...binding, ...change } } });
            return (
              <div key={name} className="card" role="group" aria-label={label}>
                <div className="row tight">
                  <span className="grow">
                    {label}
                    <AxisBar label={`${label} now`} value={sticks[name]} />
                  </span>
                  <Button
                    className="binding"
                    pressed={listening === name}
                    aria-label={`Bind ${label}`}
                    onClick={() => bind(name)}
                  >
                    {listening === name
                      ? wantsOpposite
                        ? `Now ${negative}`
                        : `Push ${positive}`
                      : stickName(binding, standard)}
                  </Button>
                  <Button
                    icon={X}
                    aria-label={`Unbind ${label}`}
                    disabled={!binding}
                    onClick={() => void save({ sticks: without(profile.sticks, (key) => key === name) })}
                  />
                </div>
                {binding && (
                  <details>
                    <summary>Invert, knob, dead band, expo</summary>
                    <Switch
                      label="Invert"
                      checked={binding.inverted}
                      onChange={(inverted) => adjust({ inverted })}
                    />
                    {'axis' in binding && (
                      <Switch
                        label="A knob that does not spring back"
                        checked={binding.knob ?? false}
                        onChange={(knob) =>
                          adjust({ knob, deadBand: knob ? Math.max(KNOB_DEAD_BAND, binding.deadBand) : 0 })
                        }
                      />
                    )}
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
                  onClick={() => bind(name)}
                >
                  {listening === name ? 'Press it' : pressName(profile.actions[name], standard)}
                </Button>
                <Button
                  icon={X}
                  aria-label={`Unbind ${actionInfo(name).label}`}
                  disabled={!profile.actions[name] || name === 'disarm'}
                  onClick={() => void save({ actions: without(profile.actions, (key) => key === name) })}
                />
              </li>
            ))}
          </ul>
        </Section>
      </div>
    </>
  );
}
