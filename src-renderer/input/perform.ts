import type { Action } from '@shared/contract/actions';
import { GAIN_STEPS, type Accessories, type PilotHold } from '@shared/contract/flight';
import { clamp, radians, round } from '@shared/maths/scalar';
import { KILL_MODE } from '@shared/vehicle/vehicle';
import { hasSonar, NO_SONAR, stepSonar } from '../sonar/sonar-actions';
import { act } from '../station/connection';
import { steer } from '../station/steer';
import { liveFeed } from '../station/feed';
import { useStation } from '../station/store';
import { toast, warn } from '../station/toast-store';
import { useView } from '../station/view';
import { centreCamera, hasSmartCamera, nudgeCamera } from './camera-actions';
import { useInput } from './input-store';
import { mark } from './mark';
import { useMicrophone } from './microphone';
import { mayLeavePart, offerAnother, rateAsOffered } from './rating';

const state = () => useStation.getState();
const toggleHold = (hold: PilotHold | 'standOff') => () =>
  steer(() => ({ type: 'setHold', hold, on: !state().flight?.holds[hold].on }));
const toggleMode = (mode: string) =>
  steer(() => ({ type: 'setMode', mode: state().flight?.mode === mode ? null : mode }));

const tell = (text: string) => void (text && toast({ text }));

function stepGain(by: number) {
  const present = GAIN_STEPS.findIndex((gain) => gain === state().flight?.gain);
  return act({ type: 'setGain', gain: GAIN_STEPS[clamp(present + by, 0, GAIN_STEPS.length - 1)]! });
}

const ACCESSORY_STEPS = {
  lights: [0.1, 0, 1],
  tilt: [radians(5), -Math.PI / 2, Math.PI / 2],
  focus: [0.1, -1, 1],
} as const;

function stepAccessory(name: keyof Omit<Accessories, 'otherCamera'>, by: number) {
  const [step, min, max] = ACCESSORY_STEPS[name];
  return act({
    type: 'setAccessories',
    [name]: clamp(round((state().flight?.accessories[name] ?? 0) + by * step, 6), min, max),
  });
}

/** Without a Smart Camera, the same controls drive the PRO4's own tilt and focus. */
const tilt = (by: number) => () =>
  hasSmartCamera() ? nudgeCamera('tilt', 0.05 * by) : stepAccessory('tilt', by);
const zoom = (by: number) => () =>
  hasSmartCamera() ? nudgeCamera('zoom', 0.25 * by) : stepAccessory('focus', by);

const swap = (what: 'chart' | 'sonar') =>
  useView.setState(({ large }) => ({ large: large === what ? 'video' : what }));

/** A pad has one button for this, so it goes round: the camera, the sonar, the second camera. */
function nextPicture(): void {
  const { large, swapped } = useView.getState();
  const hasSecond = state().secondVideo.phase !== 'off';
  if (hasSonar() && large !== 'sonar' && !(swapped && hasSecond)) return swap('sonar');
  if (!hasSecond && large === 'video')
    return toast({ text: 'There is no second camera or sonar. Add one in Setup.' });
  useView.setState({ large: 'video', swapped: hasSecond && !swapped });
}

/** The second press of a hurried double one must not undo a pause. */
const DOUBLE_PRESS_MS = 500;
let pausedAt = -Infinity;

function pauseOrResume() {
  if (state().flight?.mission?.phase !== 'running')
    return performance.now() - pausedAt > DOUBLE_PRESS_MS && steer(() => ({ type: 'resumeMission' }));
  pausedAt = performance.now();
  return act({ type: 'pauseMission' });
}

/** While the sonar is large, the camera's controls work it. */
const ON_THE_SONAR: Partial<Record<Action, Action>> = {
  zoomIn: 'sonarFurther',
  zoomOut: 'sonarNearer',
  panLeft: 'sonarGainDown',
  panRight: 'sonarGainUp',
  tiltDown: 'sonarNarrower',
  tiltUp: 'sonarWider',
  centreCamera: 'sonarFrequency',
};

/** Actions that are held, not pressed. The input loop reads those itself. */
const held = () => {};

const PERFORMERS: Record<Action, () => unknown> = {
  arm: () => {
    const { editing, knobOver } = useInput.getState();
    const obstacle = editing
      ? 'leave the controller mapping'
      : knobOver && 'turn the knob to its neutral mark';
    return obstacle ? warn(`Cannot arm: ${obstacle} first.`) : act({ type: 'arm' });
  },
  disarm: () => act({ type: 'disarm' }),
  shift: held,
  open: held,
  close: held,
  headingHold: toggleHold('heading'),
  depthHold: toggleHold('depth'),
  stationHold: toggleHold('station'),
  altitudeHold: toggleHold('altitude'),
  zeroHeading: () => act({ type: 'zeroHeading', on: true }),
  cruise: toggleHold('cruise'),
  manual: () => steer(() => ({ type: 'setMode', mode: null })),
  kill: () => toggleMode(KILL_MODE),
  aux: () => {
    const { auxMode } = state().vehicle.vehicle;
    return auxMode === undefined
      ? toast({ text: "This vehicle's file has no aux_mode." })
      : toggleMode(auxMode);
  },
  gainUp: () => stepGain(1),
  gainDown: () => stepGain(-1),
  lightsUp: () => stepAccessory('lights', 1),
  lightsDown: () => stepAccessory('lights', -1),
  tiltUp: tilt(1),
  tiltDown: tilt(-1),
  zoomIn: zoom(1),
  zoomOut: zoom(-1),
  panLeft: () => nudgeCamera('pan', 0.05),
  panRight: () => nudgeCamera('pan', -0.05),
  centreCamera: () => (hasSmartCamera() ? centreCamera() : act({ type: 'setAccessories', tilt: 0 })),
  mark: () => mark(),
  nextPart: () => mayLeavePart() && act({ type: 'stepPart', by: 1 }, tell),
  previousPart: () => mayLeavePart() && act({ type: 'stepPart', by: -1 }, tell),
  ratePart: rateAsOffered,
  otherRating: offerAnother,
  takeReading: () => act({ type: 'takeReading' }, tell),
  record: () => act({ type: 'record', on: !['recording', 'waiting'].includes(state().recording.phase) }),
  mute: () =>
    state().settings.recording.microphone
      ? useMicrophone.setState(({ muted }) => ({ muted: !muted }))
      : toast({ text: 'No microphone is on. Choose one under Camera, Capture.' }),
  swapCameras: nextPicture,
  swapChart: () =>
    Number.isNaN(liveFeed.read('latitude')) && useView.getState().large !== 'chart'
      ? toast({ text: 'There is no position yet. See the Chart page.' })
      : swap('chart'),
  swapSonar: () => (hasSonar() ? swap('sonar') : toast(NO_SONAR)),
  sonarNearer: () => stepSonar('range', -1),
  sonarFurther: () => stepSonar('range', 1),
  sonarGainDown: () => stepSonar('gain', -1),
  sonarGainUp: () => stepSonar('gain', 1),
  sonarNarrower: () => stepSonar('sector', -1),
  sonarWider: () => stepSonar('sector', 1),
  sonarFrequency: () => stepSonar('frequency'),
  standOff: toggleHold('standOff'),
  mission: pauseOrResume,
  restore: () => useView.setState(({ restored }) => ({ restored: !restored })),
  help: () => useView.setState(({ help }) => ({ help: !help })),
};

export function perform(action: Action): void {
  const { large, page } = useView.getState();
  void PERFORMERS[(large === 'sonar' && page === 'fly' && hasSonar() && ON_THE_SONAR[action]) || action]();
}
