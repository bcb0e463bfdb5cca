import type { Fault } from '@shared/contract/simulator';
import { commandOf, forceAt } from '@shared/control/thrust-curve';
import type { Random } from '@shared/maths/random';
import type { Vector3 } from '@shared/maths/rotation';
import { lagShare, radians } from '@shared/maths/scalar';
import type { Plant } from '@shared/vehicle/plant';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Dynamics } from './dynamics';

const LONGEST_STEP = 0.005;
/** From a public log of a real VideoRay. */
const ATTITUDE = { interval: 1 / 16, noise: radians(0.05) };
const DEPTH = { interval: 0.09, noise: 0.002 };

/** The simulated vehicle's body: thrusters that lag, physics, and sensors that sample and hold. */
export class Hull {
  readonly dynamics: Dynamics;
  time = 0;
  faults: ReadonlySet<Fault> = new Set();
  /** What each thruster is really giving, in newtons. */
  readonly thrust: number[];
  readonly sensed = { attitude: [0, 0, 0] as Vector3, depth: 0 };

  private powers: number[];
  private readonly inTransit: { at: number; powers: number[] }[] = [];
  private readonly due = { attitude: 0, depth: 0 };

  constructor(
    readonly vehicle: Vehicle,
    private readonly random: Random,
  ) {
    this.dynamics = new Dynamics(vehicle.plant);
    this.thrust = vehicle.thrusters.map(() => 0);
    this.powers = vehicle.thrusters.map(() => 0);
  }

  setFaults(faults: readonly Fault[]): void {
    this.faults = new Set(faults);
    const { plant } = this.vehicle;
    this.dynamics.plant = {
      ...plant,
      ...(this.faults.has('heavyPayload') && withPayload(plant)),
      ...(this.faults.has('current') && { current: [-0.3, 0.4] }),
    };
  }

  /** Powers by output or motor id, as they came off the wire. */
  command(outputs: readonly number[], at: number): void {
    const powers = this.vehicle.thrusters.map(({ output, reversed }, i) => {
      const backwards = reversed !== (i === 0 && this.faults.has('reversedThruster'));
      return (outputs[output] ?? 0) * (backwards ? -1 : 1);
    });
    this.inTransit.push({ at: at + this.dynamics.plant.delay, powers });
  }

  advance(to: number): void {
    const { inTransit, due } = this;
    while (this.time < to) {
      while (inTransit[0] && inTransit[0].at <= this.time) this.powers = inTransit.shift()!.powers;
      this.sample();
      const end = Math.min(
        to,
        this.time + LONGEST_STEP,
        inTransit[0]?.at ?? Infinity,
        due.attitude,
        due.depth,
      );
      this.move(end - this.time);
      this.time = end;
    }
  }

  private move(dt: number): void {
    const { plant } = this.dynamics;
    const wrench = [0, 0, 0, 0, 0, 0];
    const share = lagShare(dt, plant.thruster_lag);
    this.vehicle.thrusters.forEach(({ curve, contribution }, i) => {
      const dead = i === 0 && this.faults.has('deadThruster');
      const wanted = dead ? 0 : plant.thrust_scale * forceAt(curve, commandOf(curve, this.powers[i]!));
      const mean = wanted + ((this.thrust[i]! - wanted) * plant.thruster_lag * share) / dt;
      this.thrust[i]! += (wanted - this.thrust[i]!) * share;
      for (let axis = 0; axis < 6; axis++) wrench[axis]! += contribution[axis]! * mean;
    });
    this.dynamics.step(wrench.slice(3) as Vector3, wrench.slice(0, 3) as Vector3, this.time, dt);
  }

  private sample(): void {
    const { due, sensed, dynamics, random, faults, time } = this;
    if (time >= due.attitude) {
      due.attitude = time + ATTITUDE.interval;
      const [roll, pitch, yaw] = dynamics.attitude.map(
        (angle) => angle + random.gaussian(ATTITUDE.noise),
      ) as Vector3;
      sensed.attitude = [
        roll,
        pitch,
        faults.has('frozenHeading') ? sensed.attitude[2] : yaw + (faults.has('headingJump') ? 1.5 : 0),
      ];
    }
    if (time >= due.depth) {
      due.depth = time + DEPTH.interval;
      sensed.depth = dynamics.position[2] + random.gaussian(DEPTH.noise);
    }
  }
}

/** A sonar bolted to the frame: much more to turn, and heavy in the water. */
function withPayload(plant: Plant): Partial<Plant> {
  return {
    mass: 1.6 * plant.mass,
    inertia: plant.inertia.map((value) => 2.5 * value),
    quadratic_drag: plant.quadratic_drag.map((value) => 1.5 * value),
    net_buoyancy: plant.net_buoyancy - 2,
  };
}
