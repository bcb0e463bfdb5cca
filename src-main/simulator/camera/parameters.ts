import { clamp } from '@shared/maths/scalar';
import type { View } from './scene';

type Value = number | boolean | string;
type Definition = { initial: Value; min?: number; max?: number };

const signed = { initial: 0, min: -1, max: 1 };
const factor = { initial: 1, min: 0, max: 2 };

/** The ranges are the guide's. The names under `camera` are our guesses: the real camera's are not published. */
const DEFINITIONS: Record<string, Record<string, Definition>> = {
  ptzr: { pan: signed, tilt: signed, zoom: { initial: 1, min: 1, max: 10 } },
  videobalance: { brightness: signed, hue: signed, contrast: factor, saturation: factor },
  camera: {
    hdr: { initial: false },
    glg: { initial: false },
    stabilization: { initial: false },
    exposure_compensation: { initial: 0, min: -2, max: 2 },
  },
};

export class CameraParameters {
  readonly values: Record<string, Record<string, Value>> = Object.fromEntries(
    Object.entries(DEFINITIONS).map(([topic, members]) => [
      topic,
      Object.fromEntries(Object.entries(members).map(([name, { initial }]) => [name, initial])),
    ]),
  );

  get view(): View & { stabilization: boolean } {
    const { ptzr, videobalance, camera } = this.values;
    const brightness = Number(videobalance?.brightness) + 0.1 * Number(camera?.exposure_compensation);
    return { ...ptzr, ...videobalance, ...camera, brightness } as unknown as View & {
      stabilization: boolean;
    };
  }

  has(topic: string, parameter: string): boolean {
    return Object.hasOwn(DEFINITIONS, topic) && Object.hasOwn(DEFINITIONS[topic]!, parameter);
  }

  /** As the guide has it: a value out of bounds is clamped, and one of the wrong type is ignored. */
  apply(topic: string, command: string, parameter: string, value: unknown): void {
    const { initial, min = -Infinity, max = Infinity } = DEFINITIONS[topic]![parameter]!;
    const values = this.values[topic]!;
    if (command === 'reset') values[parameter] = initial;
    if (typeof value !== typeof initial) return;
    if (typeof value === 'number' && (command === 'set' || command === 'increment')) {
      values[parameter] = clamp(value + (command === 'increment' ? Number(values[parameter]) : 0), min, max);
    } else if (command === 'set') values[parameter] = value as Value;
  }
}
