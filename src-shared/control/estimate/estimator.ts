import { DigitalFilter } from '../../maths/digital-filter';
import { bodyRates, eulerRateMatrix, fromEuler, rotate, unrotate, type Vector3 } from '../../maths/rotation';
import { clamp, radians } from '../../maths/scalar';
import { atRest, DOF_INFO, DOFS, type Dof, type Motion, type Sensor } from '../../vehicle/axes';
import type { EstimatorTuning, Filters } from '../../vehicle/tuning';
import { Judge } from './judge';
import { Tracker } from './tracker';

/** What a vehicle or a navigation source measured at one instant, at the centre of gravity. */
export interface Fix {
  /** Roll, pitch and yaw. */
  attitude?: Vector3;
  /** About the body axes. */
  rates?: Vector3;
  depth?: number;
  /** North and east. */
  position?: [number, number];
  /** Over the ground, along the body axes. */
  velocity?: Vector3;
}

export interface Sample {
  value: number;
  time: number;
  /** Standard deviation of `time`. */
  timing: number;
}

export type State = Record<Dof, Motion>;

/** A Water Linked DVL stops reporting every 10 s, to check that it is locked on the nearest bottom. */
const DVL_PAUSE = 1.5;
/** Seconds after which a silent sensor counts as lost. A DVL may report only twice a second. */
const PATIENCE: Record<Sensor, number> = { attitude: 0.5, depth: 0.5, velocity: 0.8, position: 0.8 };
const SOURCES: Record<Sensor, string> = {
  attitude: 'the compass',
  depth: 'the depth sensor',
  velocity: 'the DVL',
  position: 'the DVL',
};
const SENSORS = Object.keys(PATIENCE) as Sensor[];
export const OVERDUE = 0.2;
const ANGLES = ['roll', 'pitch', 'yaw'] as const;
const COORDINATES = ['x', 'y', 'z'] as const;
type Tracked = (typeof ANGLES | typeof COORDINATES)[number];
const TRACKED_BY: Record<Dof, Tracked> = {
  x: 'x',
  y: 'y',
  z: 'z',
  roll: 'roll',
  pitch: 'pitch',
  yaw: 'yaw',
  surge: 'x',
  sway: 'y',
  heave: 'z',
  roll_rate: 'roll',
  pitch_rate: 'pitch',
  yaw_rate: 'yaw',
};
const RATE_OF = { roll: 'roll_rate', pitch: 'pitch_rate', yaw: 'yaw_rate', z: 'heave' } as const;

/** Turns fixes into all twelve degrees of freedom, and knows which of them can be trusted. */
export class Estimator {
  /** The DVL's last word was that it has no lock, so its silence is no pause. */
  lockLost = false;
  /** Steel is bending the field that the compass reads. */
  compassBent = false;
  /** Of the speed over the ground, which no tracker has to itself. */
  readonly dvl = new Judge();
  /** Called with each fresh heading or depth sample, for whatever learns from them. */
  onSample: (dof: 'yaw' | 'z', sample: Sample) => void = () => {};

  private readonly trackers: Record<Tracked, Tracker>;
  private filters: { dof: Dof; filter: DigitalFilter; primed: boolean }[] = [];
  private velocityAt = -Infinity;
  private velocityInterval = Infinity;
  /** Sensors that have been silent since the last `update`, so the state that it gave knows nothing of them. */
  private readonly missed = new Set<Sensor>();

  constructor(tuning: EstimatorTuning, filters: Filters) {
    const angle = () =>
      new Tracker(tuning.attitude, {
        angular: true,
        jump: 0.4,
        resting: 0.17,
        spike: 0.035,
        resolution: radians(0.1),
      });
    const position = () => new Tracker(tuning.position, { angular: false, jump: 1 });
    const z = new Tracker(tuning.depth, { angular: false, jump: 0.3, spike: 0.06, resolution: 0.01 });
    this.trackers = { roll: angle(), pitch: angle(), yaw: angle(), x: position(), y: position(), z };
    this.configure(tuning, filters);
  }

  configure(tuning: EstimatorTuning, filters: Filters): void {
    for (const dof of ANGLES) this.trackers[dof].tuning = tuning.attitude;
    this.trackers.x.tuning = this.trackers.y.tuning = tuning.position;
    this.trackers.z.tuning = tuning.depth;
    this.filters = DOFS.flatMap((dof) =>
      filters[dof] ? [{ dof, filter: new DigitalFilter(filters[dof]), primed: false }] : [],
    );
  }

  /** Seconds for which a reading is good. */
  patience(sensor: Sensor): number {
    const pauses = !this.lockLost && (sensor === 'velocity' || sensor === 'position');
    return pauses ? DVL_PAUSE : PATIENCE[sensor];
  }

  tracker(dof: Dof): Tracker {
    return this.trackers[TRACKED_BY[dof]];
  }

  measure({ attitude, rates, depth, position, velocity }: Fix, time: number): void {
    for (const sensor of SENSORS) if (!this.hears(sensor, time)) this.missed.add(sensor);
    if (attitude) ANGLES.forEach((dof, i) => this.sample(dof, attitude[i]!, time));
    if (depth !== undefined) this.sample('z', depth, time);
    position?.forEach((value, i) => this.sample(COORDINATES[i]!, value, time));
    if (!(rates ?? velocity) || !this.hears('attitude', time)) return;

    const angles = ANGLES.map((dof) => this.trackers[dof].at(time).value) as Vector3;
    if (rates) {
      rotate(eulerRateMatrix(angles), rates).forEach((rate, i) =>
        this.trackers[ANGLES[i]!].measureRate(rate, time),
      );
    }
    if (velocity) {
      // A DVL that is wrong must not spoil a depth that has a sensor of its own.
      const used = depth === undefined && this.hears('depth', time) ? 2 : 3;
      rotate(fromEuler(angles), velocity)
        .slice(0, used)
        .forEach((rate, i) => this.trackers[COORDINATES[i]!].measureRate(rate, time));
      [this.velocityAt, this.velocityInterval] = [time, time - this.velocityAt];
    }
  }

  /** Whether the state from the last `update` can be trusted for what this sensor measures. */
  has(sensor: Sensor, now: number): boolean {
    return this.hears(sensor, now) && !this.missed.has(sensor) && !this.judgeOf(sensor).unfitness;
  }

  /** Why nothing may steer by this degree of freedom, though its readings come. */
  unfitness(dof: Dof): string | undefined {
    const { sensor, axis } = DOF_INFO[dof];
    const verdict = this.judgeOf(sensor).unfitness;
    if (verdict) return `${SOURCES[sensor]} ${verdict}`;
    const needsNorth = axis === 'yaw' || sensor === 'position';
    return this.compassBent && needsNorth ? 'steel is bending the compass' : undefined;
  }

  /** Whether readings that should have come have not. An estimate that runs on without them is not to be steered by. */
  isOverdue(sensor: Sensor, now: number): boolean {
    const usual = sensor === 'attitude' || sensor === 'depth' ? 0 : this.velocityInterval;
    return this.silence(sensor, now) > clamp(2 * usual, OVERDUE, this.patience(sensor));
  }

  /** Seconds since the sensor last gave a reading. */
  silence(sensor: Sensor, now: number): number {
    const { yaw, z, x } = this.trackers;
    if (sensor === 'attitude') return now - yaw.heardAt;
    return now - (sensor === 'depth' ? z.heardAt : Math.max(x.heardAt, this.velocityAt));
  }

  /** Call once a control tick: the configured filters run at that rate. */
  update(now: number): State {
    const { trackers } = this;
    this.missed.clear();
    const [roll, pitch, yaw] = ANGLES.map((dof) => trackers[dof].at(now)) as [Motion, Motion, Motion];
    const [x, y] = (['x', 'y'] as const).map((dof) =>
      this.has('position', now) ? trackers[dof].at(now) : atRest(trackers[dof].at(now).value),
    ) as [Motion, Motion];
    const z = trackers.z.at(now);
    const angles: Vector3 = [roll.value, pitch.value, yaw.value];
    const rotation = fromEuler(angles);
    const [surge, sway, heave] = inBody([x, y, z], (vector) => unrotate(rotation, vector));
    const [roll_rate, pitch_rate, yaw_rate] = inBody([roll, pitch, yaw], (vector) =>
      bodyRates(angles, vector),
    );
    const state = { x, y, z, roll, pitch, yaw, surge, sway, heave, roll_rate, pitch_rate, yaw_rate };
    this.applyFilters(state, now);
    return state;
  }

  judgeOf(sensor: Sensor): Judge {
    const { yaw, z } = this.trackers;
    return sensor === 'attitude' ? yaw.judge : sensor === 'depth' ? z.judge : this.dvl;
  }

  private hears(sensor: Sensor, now: number): boolean {
    return this.silence(sensor, now) < this.patience(sensor);
  }

  private applyFilters(state: State, now: number): void {
    for (const entry of this.filters) {
      const { dof, filter } = entry;
      const raw = state[dof].value;
      if (!entry.primed) filter.preset(raw);
      entry.primed =
        now - this.tracker(dof).heardAt < this.patience('position') ||
        now - this.velocityAt < this.patience('position');
      state[dof].value = filter.update(raw);
      // A filter on a rate also serves the derivative term of the loop above it.
      const above = (Object.keys(RATE_OF) as (keyof typeof RATE_OF)[]).find((key) => RATE_OF[key] === dof);
      if (above) state[above].rate += state[dof].value - raw;
    }
  }

  private sample(dof: Tracked, sample: number, time: number): void {
    // The longer the sensor went unheard, the less is known of when it took this sample.
    const timing = Math.min(time - this.trackers[dof].heardAt, 0.1) * 0.35;
    const value = this.trackers[dof].measure(sample, time);
    if (value !== undefined && (dof === 'yaw' || dof === 'z')) this.onSample(dof, { value, time, timing });
  }
}

/** The body-frame rates of three world-frame coordinates, as motions of their own. */
function inBody(
  world: [Motion, Motion, Motion],
  turn: (vector: Vector3) => Vector3,
): [Motion, Motion, Motion] {
  const values = turn([world[0].rate, world[1].rate, world[2].rate]);
  const rates = turn([world[0].acceleration, world[1].acceleration, world[2].acceleration]);
  return values.map((value, i) => ({ value, rate: rates[i]!, acceleration: 0 })) as [Motion, Motion, Motion];
}
