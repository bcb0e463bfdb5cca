import type { Axis } from '../vehicle/axes';

export interface ActionInfo {
  label: string;
  /** A `KeyboardEvent.code`, with `Shift+` where it needs that key. */
  key?: string;
  /** On a standard gamepad, with `shift` where it needs the shift button. */
  button?: number;
  shift?: boolean;
  /** Acts again and again while it is held. */
  repeats?: boolean;
}

/** Everything that a pilot can press. The gamepad, the keyboard and the help page all come from this table. */
export const ACTIONS = {
  arm: { label: 'Arm', key: 'Shift+Enter', button: 9 },
  disarm: { label: 'Disarm', key: 'Space', button: 8 },
  shift: { label: 'Shift', button: 10 },
  headingHold: { label: 'Heading hold', key: 'KeyH', button: 2 },
  depthHold: { label: 'Depth hold', key: 'KeyJ', button: 3 },
  manual: { label: 'Manual: all holds off', key: 'KeyK', button: 1 },
  mark: { label: 'Mark this moment', key: 'KeyM', button: 0 },
  nextPart: { label: 'Next part', key: 'PageDown', button: 7, shift: true },
  previousPart: { label: 'Previous part', key: 'PageUp', button: 6, shift: true },
  ratePart: { label: 'Rate the part as offered, and step on', key: 'Shift+PageDown', button: 9, shift: true },
  otherRating: { label: 'Offer another rating', key: 'Shift+PageUp' },
  takeReading: { label: 'Take a reading', key: 'Shift+KeyM' },
  stationHold: { label: 'Station keeping', key: 'KeyG', button: 2, shift: true },
  altitudeHold: { label: 'Altitude hold', key: 'Shift+KeyJ', button: 3, shift: true },
  zeroHeading: { label: 'Zero the relative heading', key: 'KeyZ' },
  cruise: { label: 'Cruise speed', key: 'Shift+KeyG' },
  kill: { label: 'Kill switch: no thrust', key: 'Shift+KeyK', button: 1, shift: true },
  aux: { label: 'Auxiliary mode switch', key: 'KeyU', button: 11 },
  record: { label: 'Start or stop recording', key: 'KeyV', button: 0, shift: true },
  mute: { label: 'Mute the microphone', key: 'KeyN', button: 5, shift: true },
  swapCameras: { label: 'Swap the cameras, or the sonar', key: 'KeyX', button: 4, shift: true },
  swapChart: { label: 'Swap the chart and the picture', key: 'KeyY' },
  swapSonar: { label: 'Swap the sonar and the picture', key: 'Digit5' },
  sonarNearer: { label: 'Sonar range down', key: 'Digit6' },
  sonarFurther: { label: 'Sonar range up', key: 'Digit7' },
  sonarGainDown: { label: 'Sonar gain down', key: 'Digit8' },
  sonarGainUp: { label: 'Sonar gain up', key: 'Digit9' },
  sonarNarrower: { label: 'Sonar sector narrower', key: 'Shift+Digit6' },
  sonarWider: { label: 'Sonar sector wider', key: 'Shift+Digit7' },
  sonarFrequency: { label: 'Sonar frequency', key: 'Digit0' },
  standOff: { label: 'Stand-off hold', key: 'Shift+KeyH' },
  mission: { label: 'Pause or resume the mission', key: 'KeyI' },
  restore: { label: 'Restore colour', key: 'KeyL' },
  gainUp: { label: 'Gain up', key: 'Equal', button: 12 },
  gainDown: { label: 'Gain down', key: 'Minus', button: 13 },
  lightsUp: { label: 'Lights brighter', key: 'Period', button: 15, repeats: true },
  lightsDown: { label: 'Lights dimmer', key: 'Comma', button: 14, repeats: true },
  tiltUp: { label: 'Tilt up', key: 'KeyT', button: 5, repeats: true },
  tiltDown: { label: 'Tilt down', key: 'KeyB', button: 4, repeats: true },
  zoomIn: { label: 'Zoom in, or focus far', key: 'BracketRight', button: 12, shift: true, repeats: true },
  zoomOut: { label: 'Zoom out, or focus near', key: 'BracketLeft', button: 13, shift: true, repeats: true },
  panLeft: { label: 'Pan left', key: 'Shift+BracketLeft', button: 14, shift: true, repeats: true },
  panRight: { label: 'Pan right', key: 'Shift+BracketRight', button: 15, shift: true, repeats: true },
  centreCamera: { label: 'Centre the camera', key: 'KeyC', button: 11, shift: true },
  open: { label: 'Open the manipulator', key: 'KeyO', button: 6 },
  close: { label: 'Close the manipulator', key: 'KeyP', button: 7 },
  help: { label: 'Show the controls', key: 'F1' },
} as const satisfies Record<string, ActionInfo>;

export type Action = keyof typeof ACTIONS;
export const ACTION_NAMES = Object.keys(ACTIONS) as Action[];
export const actionInfo = (action: Action): ActionInfo => ACTIONS[action];

export interface StickInfo {
  label: string;
  /** The words for pushing it each way. */
  positive: string;
  negative: string;
  /** The keys for its negative and its positive direction. */
  keys: [string, string];
  padAxis: number;
  inverted: boolean;
  shift: boolean;
}

export const STICKS: Record<Axis, StickInfo> = {
  surge: {
    label: 'Ahead and astern',
    positive: 'ahead',
    negative: 'astern',
    keys: ['KeyS', 'KeyW'],
    padAxis: 1,
    inverted: true,
    shift: false,
  },
  sway: {
    label: 'Sideways',
    positive: 'to starboard',
    negative: 'to port',
    keys: ['KeyQ', 'KeyE'],
    padAxis: 0,
    inverted: false,
    shift: false,
  },
  yaw: {
    label: 'Turn',
    positive: 'to turn right',
    negative: 'to turn left',
    keys: ['KeyA', 'KeyD'],
    padAxis: 2,
    inverted: false,
    shift: false,
  },
  heave: {
    label: 'Up and down',
    positive: 'to dive',
    negative: 'to rise',
    keys: ['KeyR', 'KeyF'],
    padAxis: 3,
    inverted: false,
    shift: false,
  },
  roll: {
    label: 'Roll',
    positive: 'to roll right',
    negative: 'to roll left',
    keys: ['Digit1', 'Digit2'],
    padAxis: 2,
    inverted: false,
    shift: true,
  },
  pitch: {
    label: 'Pitch',
    positive: 'to raise the nose',
    negative: 'to lower the nose',
    keys: ['Digit3', 'Digit4'],
    padAxis: 3,
    inverted: false,
    shift: true,
  },
};
