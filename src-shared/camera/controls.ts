import type { CameraValue } from './protocol';

export interface ControlInfo {
  label: string;
  /** Matched against a parameter's name in lower case, without punctuation. */
  pattern: RegExp;
  /** The guide's range and default. A control without them is a switch. */
  range?: { min: number; max: number; initial: number };
}

const signed = { min: -1, max: 1, initial: 0 };
const factor = { min: 0, max: 2, initial: 1 };

/** The controls that the guide describes. It does not give their names on the wire, so those are matched loosely. */
export const CAMERA_CONTROLS = {
  pan: { label: 'Pan', pattern: /pan(?!el)/, range: signed },
  tilt: { label: 'Tilt', pattern: /tilt/, range: signed },
  zoom: { label: 'Zoom', pattern: /zoom/, range: { min: 1, max: 10, initial: 1 } },
  brightness: { label: 'Brightness', pattern: /bright/, range: signed },
  hue: { label: 'Hue', pattern: /hue/, range: signed },
  contrast: { label: 'Contrast', pattern: /contrast/, range: factor },
  saturation: { label: 'Saturation', pattern: /^sat|saturation/, range: factor },
  hdr: { label: 'HDR', pattern: /hdr|dynamicrange/ },
  glg: { label: 'Grey-level grouping (GLG)', pattern: /glg|gr[ae]ylevel/ },
  stabilisation: { label: 'Stabilisation', pattern: /stab|^[ae]is$/ },
} satisfies Record<string, ControlInfo>;

export type CameraControl = keyof typeof CAMERA_CONTROLS;
export const CONTROL_NAMES = Object.keys(CAMERA_CONTROLS) as CameraControl[];
export const controlInfo = (control: CameraControl): ControlInfo => CAMERA_CONTROLS[control];

export function splitKey(key: string): { topic: string; parameter: string } {
  const dot = key.indexOf('.');
  return { topic: key.slice(0, dot), parameter: key.slice(dot + 1) };
}

/** The camera's `topic.parameter` for each control that it has. The user's own matches win. */
export function matchControls(
  parameters: Record<string, CameraValue>,
  chosen: Record<string, string>,
): Partial<Record<CameraControl, string>> {
  // The shortest name is the likeliest: `zoom` before `zoom_speed`.
  const keys = Object.keys(parameters).sort(
    (a, b) => splitKey(a).parameter.length - splitKey(b).parameter.length,
  );
  const matches = CONTROL_NAMES.map((control) => {
    const { pattern, range } = controlInfo(control);
    const fits = (key: string) =>
      pattern.test(
        splitKey(key)
          .parameter.toLowerCase()
          .replace(/[^a-z]/g, ''),
      ) &&
      (range ? typeof parameters[key] === 'number' : [true, false, 0, 1].includes(parameters[key] as number));
    return [control, keys.find((key) => key === chosen[control]) ?? keys.find(fits)] as const;
  });
  return Object.fromEntries(matches.filter(([, key]) => key !== undefined));
}

/** The hottest reading that seems to be the drive's. */
export function driveTemperature(values: Record<string, CameraValue>): number | undefined {
  const readings = Object.entries(values)
    .filter(
      ([key, value]) =>
        /ssd|nvme|drive|disk/i.test(key) && (/temp|thermal/i.test(key) || /\d\s*°?C$/.test(String(value))),
    )
    .map(([, value]) => parseFloat(String(value)))
    .filter((value) => value < 200);
  return readings.length > 0 ? Math.max(...readings) : undefined;
}
