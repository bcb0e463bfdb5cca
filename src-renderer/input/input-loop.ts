import { actionInfo, type Action } from '@shared/contract/actions';
import type { PilotInput } from '@shared/contract/flight';
import { lending, LENDS, STANDARD_PROFILE, type PadProfile } from '@shared/contract/pad-profile';
import { recordOf } from '@shared/keyed';
import { clamp } from '@shared/maths/scalar';
import { AXES, CENTRED } from '@shared/vehicle/axes';
import { send } from '../station/connection';
import { hasGauge, useConnection, useStation } from '../station/store';
import { toast } from '../station/toast-store';
import { Focus } from './focus';
import { hearEscapeInFullScreen } from './full-screen';
import { touch, useInput } from './input-store';
import { Keyboard } from './keyboard';
import { canOwn, Ownership, padKey, profileFor, rawOf, SCREEN } from './ownership';
import { perform } from './perform';
import { barSystemWindows } from './system-windows';
import { repeatUrgently } from './urgent-timer';

/** Chromium samples pads at this rate. Twice as often saves the sticks 1 ms, and on two cores costs the video as much. */
const POLL_MS = 4;
/** Controls at rest are read in full only this often. */
const RESTING_POLL_MS = 16;
/** Disarmed, only a press of a button must not be missed. */
const DISARMED_POLL_MS = 20;
const HEARTBEAT_MS = 50;
const REPEAT_AFTER_MS = 300;
const REPEAT_MS = 100;

const ownership = new Ownership();
const repeatAt = new Map<Action, number>();
const isArmed = () => useStation.getState().flight?.armed ?? false;
let keyboard: Keyboard;
let focus: Focus;
let sent = { text: '', at: 0 };
let glanced = { raw: '', polledAt: 0 };
let published = '';
let screenWasSteering = false;

export const giveSticksTo = (key: string): void => ownership.give(key);

/** A page that the browser has hidden may go on reporting a pad's last values. */
export const connectedPads = (): Gamepad[] =>
  document.hidden ? [] : [...(navigator.getGamepads?.() ?? [])].filter((pad) => pad !== null);

/** What each control of a pad does now. */
export function actionsOf(pad: Gamepad | undefined): PadProfile['actions'] {
  const state = useStation.getState();
  const profile = (pad && profileFor(pad, state.settings.pads)) ?? STANDARD_PROFILE;
  const gauged = hasGauge(state) ? lending(profile, 'aux') : profile;
  return (state.chosenJob && !state.settings.recording.microphone ? lending(gauged, 'mute') : gauged).actions;
}

function press(action: Action): void {
  const heeded = useConnection.getState().pilot && !useInput.getState().editing;
  if (heeded || action === 'disarm') perform(action);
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
  const raw = [connectedPads().map(rawOf), screen].join();
  const now = performance.now();
  if (raw === glanced.raw && now - glanced.polledAt < RESTING_POLL_MS) return;
  glanced = { raw, polledAt: now };
  poll();
}

function poll(): void {
  if (!useConnection.getState().ready) return;
  const now = performance.now();
  const { editing, unfocused: wasUnfocused } = useInput.getState();
  const { settings } = useStation.getState();
  const pads = connectedPads();
  const profiles = settings.pads;
  ownership.update(pads, profiles, isArmed());
  if (ownership.disarmPressed) press('disarm');
  const armsElsewhere = ownership.pressedOnAny('arm') && !ownership.reading?.pressed.includes('arm');
  if (armsElsewhere && !editing && useConnection.getState().pilot)
    toast({ text: 'Another device has the sticks. Disarm first, or change it in the status bar.' });
  const screen = screenSticks();
  const owning = pads.find((pad) => padKey(pad) === ownership.owner);
  const unfocused = !focus.canRead(owning && rawOf(owning), now);
  const reading = unfocused ? undefined : ownership.reading;
  // A stick that was held over all the while must not come back as a jolt. One that has just been seen to move may.
  if (wasUnfocused && !unfocused && focus.held) ownership.epoch++;
  const held = new Set(editing ? [] : [...keyboard.held, ...touch.held, ...(reading?.held ?? [])]);
  const sticks = ownership.owner === SCREEN && !unfocused ? screen : reading?.sticks;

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
  const knobOver = AXES.some((axis) => {
    const binding = owning && profileFor(owning, profiles)?.sticks[axis];
    return (
      binding && 'knob' in binding && binding.knob && Math.abs(sticks?.[axis] ?? 0) > settings.sticks.deadBand
    );
  });
  const stranger = pads.find((pad) => pad.connected && !canOwn(pad, profiles));
  publish({
    missing: !sticks && !unfocused,
    unfocused,
    knobOver,
    stranger: stranger && { key: padKey(stranger), id: stranger.id },
  });
  // After the sticks, so that arming is judged on where they are now.
  for (const action of reading?.pressed ?? [])
    if (action !== 'disarm')
      press((action === 'aux' || action === 'mute') && !actionsOf(owning)[action] ? LENDS[action] : action);
  repeat(held, now);
}

/**
 * After a stall, a tap or a key can come before the next reading, and arming would be refused for want of input.
 * Returns whether to go on and arm: a Disarm that this reading finds has the last word.
 */
export function readBeforeArming(): boolean {
  poll();
  return !ownership.disarmPressed;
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

function publish(
  found: Pick<ReturnType<typeof useInput.getState>, 'missing' | 'unfocused' | 'knobOver' | 'stranger'>,
): void {
  const shown = { ...found, owner: ownership.owner, name: ownership.name, pads: ownership.usable };
  const text = JSON.stringify(shown);
  if (text !== published) useInput.setState(shown);
  published = text;
}

/** Shakes the pad that has the sticks, where it can. */
export function rumble(): void {
  const pad = connectedPads().find((each) => padKey(each) === ownership.owner);
  const effect = { duration: 400, strongMagnitude: 1, weakMagnitude: 0.6 };
  if (useConnection.getState().pilot)
    void Promise.resolve(
      (pad?.vibrationActuator as GamepadHapticActuator | null)?.playEffect?.('dual-rumble', effect),
    ).catch(() => {});
}

export function startInput(): void {
  focus = new Focus();
  keyboard = new Keyboard(isArmed, (action) => {
    if (action === 'arm' && !isArmed()) {
      ownership.give(SCREEN);
      if (!readBeforeArming()) return;
    }
    press(action);
  });
  hearEscapeInFullScreen(() => press('disarm'));
  barSystemWindows(isArmed);
  useInput.subscribe((now, before) => now.editing !== before.editing && ownership.remap());
  useStation.subscribe((now, before) => {
    if (
      now.settings !== before.settings &&
      JSON.stringify(now.settings.pads) !== JSON.stringify(before.settings?.pads)
    )
      ownership.remap();
  });
  repeatUrgently(glance, () => (isArmed() ? POLL_MS : DISARMED_POLL_MS));
}
