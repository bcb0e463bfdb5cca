import * as z from 'zod';
import { overlaySchema } from '../display/overlay-layout';
import { KIND_NAMES } from '../instruments/kinds';
import { recordOf } from '../keyed';
import { COORDINATE_STYLES } from '../navigation/coordinates';
import { placeSchema } from '../navigation/mission';
import { ODOMETRY_FRAMES } from '../navigation/odometry';
import { SURVEY_SENTENCES } from '../navigation/survey-sentences';
import { sonarSettingsSchema } from '../sonar/sonar-settings';
import { AXES } from '../vehicle/axes';
import { DEFAULT_STRENGTH } from '../vision/restore';
import { padProfileSchema } from './pad-profile';

export const SETTINGS_VERSION = 2;
/** What a window sees in place of an address's user and password. */
export const HIDDEN_CREDENTIALS = '://***@';
/** And in place of a password that has a field of its own. */
export const HIDDEN_PASSWORD = '••••••••';
/** Setup adds up to so many. Format 1 could hold a DVL beside them. */
export const MAX_INSTRUMENTS = 12;
export const PAPERS = ['a4', 'letter'] as const;
export const WATER_DENSITIES = { fresh: 997, salt: 1025 } as const;

const line = z
  .string()
  .max(500)
  .regex(/^[^\p{Cc}]*$/u, 'must be one line of text');
const between = (min: number, max: number) => z.number().min(min).max(max);
const triple = (limit: number) =>
  z.tuple([between(-limit, limit), between(-limit, limit), between(-limit, limit)]).default([0, 0, 0]);
const mounted = (reach: number) =>
  z.object({ offset: triple(reach), rotation: triple(2 * Math.PI) }).prefault({});
const mounting = mounted(5);
const presets = z
  .array(z.object({ name: line, values: z.record(line, z.number()) }))
  .max(24)
  .default([]);
const checklist = (...items: string[]) => z.array(line).max(50).default(items);

const cameraFields = {
  url: line.default(''),
  user: line.default(''),
  password: line.default(''),
  device: line.default(''),
};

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
  /** Tables have semicolons and decimal commas. */
  csvSemicolons: z.boolean().default(false),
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
  /** `rtsp` stands for a stream at any address. */
  video: z
    .object({
      source: z.enum(['none', 'smartCamera', 'rtsp', 'capture']).default('none'),
      ...cameraFields,
      fullResolution: z.boolean().default(false),
      wholePicture: z.boolean().default(false),
      quickPath: z.boolean().default(true),
      ffmpegPath: line.default(''),
    })
    .prefault({}),
  secondVideo: z
    .object({ source: z.enum(['none', 'rtsp', 'capture']).default('none'), ...cameraFields })
    .prefault({}),
  recording: z
    .object({
      whenArmed: z.boolean().default(false),
      overlayOnStills: z.boolean().default(true),
      /** By its name. With none, no microphone is opened. */
      microphone: line.default(''),
    })
    .prefault({}),
  overlay: overlaySchema.prefault({}),
  restore: z
    .object({ strength: between(0.1, 1.5).default(DEFAULT_STRENGTH), stills: z.boolean().default(true) })
    .prefault({}),
  /** Between the two marks of a laser scaler. */
  laserSpacing: between(0.005, 2).default(0.075),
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
  instruments: z
    .array(
      z.object({
        kind: z.enum(KIND_NAMES),
        address: line.default(''),
        on: z.boolean().default(true),
        /** On the vehicle, or on a boat from its antenna. */
        mounting: mounted(200),
        /** Lent by the lesson, and used only with the simulator. */
        practice: z.boolean().optional(),
        /** Where it tracks several things. */
        target: line.optional(),
        gauge: z
          .object({
            soundSpeed: between(1000, 10_000).nullable(),
            name: z.string().max(24),
            unit: z.string().max(12),
            after: line,
            place: z.int().min(1).max(50),
          })
          .partial()
          .optional(),
      }),
    )
    .max(MAX_INSTRUMENTS + 1)
    .default([]),
  /** A Rowe DVL is on the vehicle's own bus, so it is none of the `instruments`. */
  rowe: z.object({ on: z.boolean().default(false), mounting }).prefault({}),
  /** `url` is for odometry beside a serial link; over rosbridge, odometry comes from the same server. */
  odometry: z
    .object({ url: line.default(''), frames: z.enum(ODOMETRY_FRAMES).default('auto'), mounting })
    .prefault({}),
  position: z
    .object({
      /** What headings are shown from. */
      north: z.enum(['magnetic', 'true']).default('magnetic'),
      /** East is positive. With none, it is the World Magnetic Model's. */
      declination: between(-Math.PI, Math.PI).nullable().default(null),
      coordinates: z.enum(COORDINATE_STYLES).default('minutes'),
      /** Where an acoustic transducer hangs when there is no boat's GPS, and the true heading that it faces. */
      fixedPoint: placeSchema
        .extend({ heading: between(-2 * Math.PI, 2 * Math.PI) })
        .nullable()
        .default(null),
      inset: z.boolean().default(true),
    })
    .prefault({}),
  sonar: sonarSettingsSchema.prefault({}),
  nmeaOut: z
    .object({
      address: line.default(''),
      sentences: z
        .array(z.enum(SURVEY_SENTENCES))
        .max(SURVEY_SENTENCES.length)
        .default([...SURVEY_SENTENCES]),
      rateHz: between(0.1, 10).default(2),
    })
    .prefault({}),
  job: z
    .object({
      title: line.default(''),
      client: line.default(''),
      site: line.default(''),
      pilot: line.default(''),
    })
    .prefault({}),
  inspection: z
    .object({
      /** The ids of the chosen job, and of the part that the pilot is at. Each is empty for none. */
      job: line.default(''),
      part: line.default(''),
      /** While the first lesson runs: its own job, and what to go back to. */
      lesson: z
        .object({
          job: line,
          step: z.int().min(0),
          before: z.object({ job: line, title: line, client: line, site: line }),
        })
        .nullable()
        .default(null),
    })
    .prefault({}),
  report: z.object({ company: line.default(''), paper: z.enum(PAPERS).default('a4') }).prefault({}),
  wetTest: z
    .object({ answers: z.record(line, line).default({}), notes: z.string().max(2000).default('') })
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
/** Each section may be given in part, and a list only whole. */
export type SettingsPatch = {
  [K in keyof Settings]?: Settings[K] extends unknown[]
    ? Settings[K]
    : Settings[K] extends object
      ? Partial<Settings[K]>
      : Settings[K];
};

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

export function patched(settings: Settings, patch: SettingsPatch): unknown {
  const sections = Object.entries(patch).map(([key, value]) => {
    const merges = typeof value === 'object' && key !== 'pads' && key !== 'instruments';
    return [key, merges ? { ...(settings[key as keyof Settings] as object), ...value } : value] as const;
  });
  return { ...settings, ...Object.fromEntries(sections) };
}
