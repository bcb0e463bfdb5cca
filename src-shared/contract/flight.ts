import * as z from 'zod';
import type { ProposedGains } from '../control/laws/pid-design';
import type { StepMetrics, StepTrace } from '../control/laws/step-response';
import type { LearnedDof, LearnedThruster } from '../control/learn/model';
import { recordOf } from '../keyed';
import { missionSchema, placeSchema } from '../navigation/mission';
import { CAMERA_MENU_KEYS, type Configuration } from '../protocol/pro4';
import { AXES, DOFS, type Axis, type Dof } from '../vehicle/axes';
import type { LearnedModel } from '../vehicle/tuning';
import { HOLD_NAMES, LAWS, type LawName } from '../vehicle/vehicle';

const within = (limit: number) => z.number().min(-limit).max(limit);
const nothing = z.object({});

/** The sticks of the one device that owns them, before dead band and expo. Heave is positive down. */
export const pilotInputSchema = z.object({
  /** Changes whenever the owner or its mapping does. */
  device: z.string().max(300),
  sticks: z.object(recordOf(AXES, () => within(1))),
  manipulator: z.enum(['stop', 'open', 'close']),
});
export type PilotInput = z.output<typeof pilotInputSchema>;

export const PILOT_HOLDS = [...HOLD_NAMES, 'altitude', 'standOff'] as const;
export type PilotHold = (typeof PILOT_HOLDS)[number];

export const GAIN_STEPS = [0.25, 0.5, 0.75, 1] as const;

const accessories = z.object({
  lights: z.number().min(0).max(1),
  tilt: within(Math.PI / 2),
  focus: within(1),
  otherCamera: z.boolean(),
});
export type Accessories = z.output<typeof accessories>;

/** Commands that the flight step carries out. */
export const FLIGHT_COMMANDS = {
  arm: nothing,
  disarm: nothing,
  /** Null is manual. */
  setMode: z.object({ mode: z.string().max(200).nullable() }),
  setHold: z.object({ hold: z.enum(PILOT_HOLDS), on: z.boolean() }),
  setTarget: z.object({ dof: z.enum([...DOFS, 'altitude', 'standOff']), value: within(1e5) }),
  /** Station keeping's spot, in the DVL's own metres. A place on the Earth is gone to by a mission of one point. */
  moveStation: z.object({ north: within(1e7), east: within(1e7) }),
  nudge: z.object({ forward: within(10), starboard: within(10), down: within(10) }),
  /** The pilot says where the vehicle is. */
  setPosition: placeSchema,
  startMission: z.object({ mission: missionSchema }),
  pauseMission: nothing,
  /** The station adds the mission as the chart now shows it, which may have been changed during the pause. */
  resumeMission: z.object({ mission: missionSchema.optional() }),
  stopMission: nothing,
  setGain: z.object({ gain: z.literal(GAIN_STEPS) }),
  setAccessories: accessories.partial(),
  /** One press of a key of the PRO4's own camera. */
  cameraMenu: z.object({ key: z.enum(CAMERA_MENU_KEYS) }),
  zeroDepth: nothing,
  undoZeroDepth: nothing,
  zeroTurns: nothing,
  /** Makes the present heading the zero of the relative heading, or with `on` false does away with it. */
  zeroHeading: z.object({ on: z.boolean() }),
  zeroDiveTime: nothing,
  /** For pseudo-altitude. Null does away with it. */
  setBottomDepth: z.object({ depth: z.number().min(0.3).max(11_000).nullable() }),
  acknowledgeAlarms: nothing,
  startStepTest: z.object({
    dof: z.enum(DOFS),
    size: within(20).refine((size) => size !== 0, 'cannot be zero'),
    count: z.int().min(1).max(100),
    holdS: z.number().min(0.5).max(120),
    /** Whose gains to use, and a law to try in place of that mode's own. */
    mode: z.string().max(200).optional(),
    law: z.enum(LAWS).optional(),
    /** The band for rise and settling, as a share of the step. */
    tolerance: z.number().positive().max(0.5).optional(),
  }),
  startAutotune: z.object({ dof: z.enum(['yaw', 'z']) }),
  startThrusterCheck: nothing,
  stopRoutine: nothing,
  forgetLearning: nothing,
};

/** One member for each entry of a table of schemas, tagged with its name. */
export type CommandOf<Table extends Record<string, z.ZodType>, Name extends keyof Table = keyof Table> = {
  [N in Name]: { type: N } & (keyof z.output<Table[N]> extends never
    ? unknown
    : string extends keyof z.output<Table[N]>
      ? unknown
      : z.output<Table[N]>);
}[Name];

export type FlightCommand<Name extends keyof typeof FLIGHT_COMMANDS = keyof typeof FLIGHT_COMMANDS> =
  CommandOf<typeof FLIGHT_COMMANDS, Name>;

export interface Alarm {
  id: string;
  level: 'caution' | 'alarm';
  text: string;
}

export interface Identity {
  firmware?: string;
  configuration?: Configuration;
}

export interface LoopStatus {
  dof: Dof;
  mode: string;
  law: LawName;
  handover?: string;
}

export interface LearnedAxis {
  /** Until this dive's motion has confirmed them, the thrusters are a guess. */
  confirmed: boolean;
  thrusters: LearnedThruster[];
}

/** The pressure that depth is counted from, and where it came from. */
export interface DepthDatum {
  mbar: number;
  source: 'measured' | 'remembered' | 'guessed';
}

/** What the pilot measures from on this dive. */
export interface References {
  /** In the time of the telemetry. */
  diveBeganAt?: number;
  heading?: number;
  bottomDepth?: number;
}

export interface MissionStatus {
  name: string;
  phase: 'running' | 'paused' | 'finished';
  /** The point of its route that it is making for, from zero, and how many there are. */
  next: number;
  points: number;
  holdsSpot: boolean;
}

export type RoutineKind = 'step' | 'autotune' | 'thrusterCheck';

/** What changes seldom. Numbers that change all the time are telemetry channels. */
export interface FlightStatus {
  armed: boolean;
  link: 'searching' | 'identifying' | 'live' | 'lost';
  identity: Identity;
  /** The sticks are ignored until they have passed through centre. */
  awaitingCentre: boolean;
  gain: number;
  accessories: Accessories;
  mode: string | null;
  modes: { name: string; unavailable?: string }[];
  holds: Record<PilotHold, { on: boolean; unavailable?: string }>;
  loops: LoopStatus[];
  destination?: { north: number; east: number };
  mission?: MissionStatus;
  routine?: { kind: RoutineKind; progress: number };
  /** Axes with less than nine tenths of their thrust, and the share that is left. */
  weakened: Partial<Record<Axis, number>>;
  learned?: Partial<Record<LearnedDof, LearnedAxis>>;
  datum?: DepthDatum;
  canUndoZero?: boolean;
  references?: References;
  alarms: Alarm[];
  /** What is going on that needs nothing of the pilot, such as a speed that is being limited. */
  news: string[];
  /** The last loop whose gains made it swing wildly, and when. */
  runaway?: { dof: Dof; mode: string; at: number };
}

export interface StepResult {
  kind: 'step';
  dof: Dof;
  law: LawName;
  size: number;
  steps: { metrics: StepMetrics; trace: StepTrace }[];
  handover?: string;
}

export interface AutotuneResult {
  kind: 'autotune';
  dof: LearnedDof;
  model: LearnedModel;
  /** The share of the motion that the model predicts, 0 to 1. */
  fit: number;
  gains: ProposedGains;
}

export interface ThrusterCheckResult {
  kind: 'thrusterCheck';
  verdicts: Record<string, 'correct' | 'reversed' | 'no response' | 'too shallow'>;
}

export type RoutineResult =
  | StepResult
  | AutotuneResult
  | ThrusterCheckResult
  | { kind: 'stopped'; routine: RoutineKind; reason: string };
