import * as z from 'zod';
import { AXES, recordOf } from '../control/axes';
import { ODOMETRY_FRAMES } from '../navigation/odometry';
import { padProfileSchema } from './pad-profile';

export const SETTINGS_VERSION = 1;
/** What a window sees in place of an address's user and password. */
export const HIDDEN_CREDENTIALS = '://***@';
export const WATER_DENSITIES = { fresh: 997, salt: 1025 } as const;

const line = z
  .string()
  .max(500)
  .regex(/^[^\p{Cc}]*$/u, 'must be one line of text');
const between = (min: number, max: number) => z.number().min(min).max(max);
const triple = (limit: number) =>
  z.tuple([between(-limit, limit), between(-limit, limit), between(-limit, limit)]).default([0, 0, 0]);
const mounting = z.object({ offset: triple(5), rotation: triple(2 * Math.PI) }).prefault({});
const presets = z
  .array(z.object({ name: line, values: z.record(line, z.number()) }))
  .max(24)
  .default([]);
const checklist = (...items: string[]) => z.array(line).max(50).default(items);

/** Everything that a user sets, apart from vehicle files. Nothing here can arm the vehicle. */
export const settingsSchema = z.object({
  version: z.literal(SETTINGS_VERSION).default(SETTINGS_VERSION),
  welcomed: z.boolean().default(false),
  /** `port` is a serial device, `tcp://HOST:PORT` for a serial server, or `ws://HOST:PORT` for rosbridge. */
  connection: z
    .object({ kind: z.enum(['simulator', 'vehicle', 'none']).default('simulator'), port: line.default('') })
    .prefault({}),
  vehicle: line.default('pro4'),
  units: z.enum(['metric', 'imperial']).default('metric'),
  theme: z.enum(['dark', 'sunlight']).default('dark'),
  sound: z.boolean().default(true),
  touchSticks: z.boolean().default(true),
  waterDensity: between(900, 1300).default(WATER_DENSITIES.salt),
  sticks: z
    .object({
      deadBand: between(0.02, 0.5).default(0.08),
      expo: between(0, 1).default(0.3),
      /** The share of each axis that full stick asks for. */
      sensitivity: z.object(recordOf(AXES, () => between(0.2, 1).default(1))).prefault({}),
    })
    .prefault({}),
  /** By the pad's own name. */
  pads: z
    .record(line, padProfileSchema)
    .refine((pads) => Object.keys(pads).length <= 32, 'holds at most 32 controllers')
    .default({}),
  alarms: z
    .object({
      humidityLimitPercent: between(30, 100).default(70),
      lowVolts: between(0, 100).default(42),
      depthLimit: between(0.5, 11_000).nullable().default(null),
    })
    .prefault({}),
  video: z
    .object({
      source: z.enum(['none', 'smartCamera', 'rtsp', 'capture']).default('none'),
      url: line.default(''),
      device: line.default(''),
      fullResolution: z.boolean().default(false),
      wholePicture: z.boolean().default(false),
      quickPath: z.boolean().default(true),
      ffmpegPath: line.default(''),
    })
    .prefault({}),
  camera: z
    .object({
      /** The factory's address. It is contacted only once the user has chosen the Smart Camera. */
      address: line.default('192.168.1.27'),
      /** For each of our controls, the camera's `topic.parameter`, where the loose match is wrong. */
      matches: z.record(line, line).default({}),
      views: presets,
      looks: presets,
    })
    .prefault({}),
  dvl: z
    .object({
      kind: z.enum(['none', 'waterLinked', 'rowe']).default('none'),
      address: line.default(''),
      mounting,
    })
    .prefault({}),
  /** `url` is for odometry beside a serial link; over rosbridge, odometry comes from the same server. */
  odometry: z
    .object({ url: line.default(''), frames: z.enum(ODOMETRY_FRAMES).default('auto'), mounting })
    .prefault({}),
  job: z
    .object({
      title: line.default(''),
      client: line.default(''),
      site: line.default(''),
      pilot: line.default(''),
    })
    .prefault({}),
  checklists: z
    .object({
      blockArming: z.boolean().default(false),
      preDive: checklist(
        'Tether connectors tight and strain relief on',
        'Propellers clear, and nobody near them',
        'Domes clean and undamaged',
        'Ballast suits the water',
      ),
      postDive: checklist(
        'Power off before handling',
        'Rinse in fresh water',
        'Check the propellers for line and weed',
        'Take the turns out of the tether',
      ),
    })
    .prefault({}),
});

export type Settings = z.output<typeof settingsSchema>;
/** Each section may be given in part. */
export type SettingsPatch = {
  [K in keyof Settings]?: Settings[K] extends object ? Partial<Settings[K]> : Settings[K];
};

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

export function patched(settings: Settings, patch: SettingsPatch): unknown {
  const sections = Object.entries(patch).map(([key, value]) => {
    const merges = typeof value === 'object' && key !== 'pads';
    return [key, merges ? { ...(settings[key as keyof Settings] as object), ...value } : value] as const;
  });
  return { ...settings, ...Object.fromEntries(sections) };
}
