import { actionInfo, type Action } from '@shared/contract/actions';
import type { PilotInput } from '@shared/contract/flight';
import { AXES, CENTRED, recordOf } from '@shared/control/axes';
import { clamp } from '@shared/maths/scalar';
import { send } from '../station/connection';
import { useConnection, useStation } from '../station/store';
import { toast } from '../ui/toast-store';
import { touch, useInput } from './input-store';
import { Keyboard } from './keyboard';
import { Ownership, rawOf, SCREEN } from './ownership';
import { perform } from './perform';
import { repeatUrgently } from './urgent-timer';

/** Chromium samples pads at this rate. Twice as often saves the sticks 1 ms, and on two cores costs the video as much. */
const POLL_MS = 4;
/** Controls at rest are read in full only this often. */
const RESTING_POLL_MS = 16;
const HEARTBEAT_MS = 50;
const [REPEAT_AFTER_MS, REPEAT_MS] = [300, 100];

const ownership = new Ownership();
const repeatAt = new Map<Action, number>();
const isArmed = () => useStation.getState().flight?.armed ?? false;
let keyboard: Keyboard;
let sent = { text: '', at: 0 };
let glanced = { raw: '', polledAt: 0 };
let screenWasSteering = false;

export const giveSticksTo = (key: string): void => ownership.give(key);

/** A page that the browser has hidden may go on reporting a pad's last values. */
export const connectedPads = (): Gamepad[] =>
  document.hidden ? [] : [...(navigator.getGamepads?.() ?? [])].filter((pad) => pad !== null);

function press(action: Action): void {
  if (!useConnection.getState().pilot || (useInput.getState().editing && action !== 'disarm')) return;
  perform(action);
}

function screenSticks() {
  const keys = keyboard.sticks;
  const sticks = recordOf(AXES, (axis) => clamp(keys[axis] + touch.sticks[axis], -1, 1));
  const steering = AXES.some((axis) => sticks[axis] !== 0);
  if (steering && !screenWasSteering && ownership.owner !== SCREEN) {
    if (isArmed()) toast({ text: 'The gamepad has the sticks. Change that in the status bar.' });
    else ownership.give(SCREEN);
  }
  screenWasSteering = steering;
  return sticks;
}

function glance(): void {
  const screen = [keyboard, touch].map(({ sticks, held }) => [Object.values(sticks), ...held]);
  const [raw, now] = [[connectedPads().map(rawOf), screen].join(), performance.now()];
  if (raw === glanced.raw && now - glanced.polledAt < RESTING_POLL_MS) return;
  glanced = { raw, polledAt: now };
  poll();
}

function poll(): void {
  if (!useConnection.getState().ready) return;
  const now = performance.now();
  const { editing } = useInput.getState();
  ownership.update(connectedPads(), useStation.getState().settings.pads, isArmed());
  if (ownership.disarmPressed) press('disarm');
  const screen = screenSticks();
  const { reading } = ownership;
  const held = new Set(editing ? [] : [...keyboard.held, ...touch.held, ...(reading?.held ?? [])]);
  const sticks = ownership.owner === SCREEN ? screen : reading?.sticks;

  // For a missing pad nothing is sent, so that the input expires in the flight step.
  if (sticks) {
    const manipulator = held.has('open') === held.has('close') ? 'stop' : held.has('open') ? 'open' : 'close';
    const input: PilotInput = {
      device: `${ownership.name.slice(0, 200)} #${ownership.epoch}`,
      sticks: editing ? CENTRED : sticks,
      manipulator,
    };
    const text = JSON.stringify(input);
    if (text !== sent.text || now - sent.at >= HEARTBEAT_MS) {
      sent = { text, at: now };
      send({ type: 'input', input });
    }
  }
  // After the sticks, so that arming is judged on where they are now.
  for (const action of reading?.pressed ?? []) if (action !== 'disarm') press(action);
  repeat(held, now);
  publish(!sticks);
}

function repeat(held: Set<Action>, now: number): void {
  for (const action of repeatAt.keys()) if (!held.has(action)) repeatAt.delete(action);
  for (const action of held) {
    const due = repeatAt.get(action);
    if (!actionInfo(action).repeats || now < (due ?? 0)) continue;
    repeatAt.set(action, now + (due === undefined ? REPEAT_AFTER_MS : REPEAT_MS));
    if (due !== undefined) press(action);
  }
}

function publish(missing: boolean): void {
  const { owner, name, usable: pads } = ownership;
  const shown = useInput.getState();
  const same =
    owner === shown.owner &&
    name === shown.name &&
    missing === shown.missing &&
    pads.length === shown.pads.length;
  if (!same) useInput.setState({ owner, name, missing, pads });
}

export function startInput(): void {
  keyboard = new Keyboard(isArmed, (action) => {
    if (action === 'arm' && !isArmed()) {
      ownership.give(SCREEN);
      poll();
    }
    press(action);
  });
  useInput.subscribe((now, before) => now.editing !== before.editing && ownership.remap());
  useStation.subscribe((now, before) => {
    if (
      now.settings !== before.settings &&
      JSON.stringify(now.settings.pads) !== JSON.stringify(before.settings?.pads)
    )
      ownership.remap();
  });
  repeatUrgently(glance, POLL_MS);
}
