import { commandOf, forceAt, forceRange } from '@shared/vehicle/thrust-curve';
import { clamp, lagShare, sum } from '@shared/maths/scalar';
import type { Plant } from '@shared/vehicle/plant';
import type { Thruster } from '@shared/vehicle/vehicle';

/** Command and thrust as shares of full, from the M5 forces that the University of Florida's SubjuGator team measured. */
const STEEP = [
  [0, 0],
  [0.044, 0.139],
  [0.223, 0.422],
  [0.574, 0.751],
  [1, 1],
] as const;
/** What a PRO4's power manager leaves when the tether's voltage sags. */
const LEAST_POWER = 0.5;
const POWER_MANAGER_LAG = 0.2;

const entryFor = (setting: number | number[], i: number, otherwise: number) =>
  typeof setting === 'number' ? setting : (setting[i] ?? otherwise);

function steepShare(command: number): number {
  const upper = Math.max(
    1,
    STEEP.findIndex(([at]) => at >= command),
  );
  const [x0, y0] = STEEP[upper - 1]!;
  const [x1, y1] = STEEP[upper]!;
  return y0 + ((y1 - y0) * (command - x0)) / (x1 - x0);
}

/** The simulated thrusters. A command passes the power manager, the slew limit, the dead band, the curve and the lag. */
export class Thrusters {
  /** What each is really giving, in newtons. */
  readonly thrust: number[];
  /** The share of full command that the power manager allows. */
  available = 1;
  private readonly commands: number[];
  private readonly fullAhead: number[];

  constructor(private readonly thrusters: readonly Thruster[]) {
    this.thrust = thrusters.map(() => 0);
    this.commands = thrusters.map(() => 0);
    this.fullAhead = thrusters.map(({ curve }) => forceRange(curve).max);
  }

  /** The motors' current, as a share of all of them at full. */
  get load(): number {
    return sum(this.thrust.map((force, i) => Math.abs(force) / this.fullAhead[i]!)) / this.thrust.length;
  }

  /** Returns each thruster's mean force over the step. */
  step(powers: readonly number[], plant: Plant, starved: boolean, dt: number): number[] {
    const { commands, thrust } = this;
    const demand = sum(powers.map(Math.abs)) / powers.length;
    const allowed = Math.min(starved ? LEAST_POWER : 1, plant.power_limit / Math.max(demand, 1e-9));
    this.available += (allowed - this.available) * lagShare(dt, POWER_MANAGER_LAG);
    const share = lagShare(dt, plant.thruster_lag);
    const stride = plant.slew_rate > 0 ? plant.slew_rate * dt : Infinity;
    return powers.map((power, i) => {
      commands[i]! += clamp(clamp(power, -this.available, this.available) - commands[i]!, -stride, stride);
      const wanted = this.steadyForce(i, plant);
      const mean = wanted + ((thrust[i]! - wanted) * plant.thruster_lag * share) / dt;
      thrust[i]! += (wanted - thrust[i]!) * share;
      return mean;
    });
  }

  private steadyForce(i: number, plant: Plant): number {
    const command = this.commands[i]!;
    const { curve } = this.thrusters[i]!;
    const shape = plant.thrust_curve;
    const deadBand = entryFor(plant.dead_band, i, 0);
    const past = clamp((Math.abs(command) - deadBand) / (1 - deadBand), 0, 1);
    const sign = Math.sign(command);
    const force =
      shape === 'file'
        ? forceAt(curve, commandOf(curve, sign * past))
        : sign *
          this.fullAhead[i]! *
          (shape === 'steep' ? steepShare(past) : past * (1 - shape + shape * past));
    return (
      force *
      plant.thrust_scale *
      entryFor(plant.thruster_health, i, 1) *
      (sign < 0 ? plant.astern_thrust : 1)
    );
  }
}
