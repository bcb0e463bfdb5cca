import type { Fault } from '@shared/contract/simulator';
import type { Random } from '@shared/maths/random';
import type { Vector3 } from '@shared/maths/rotation';
import { clamp, radians } from '@shared/maths/scalar';
import type { Plant } from '@shared/vehicle/plant';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Dynamics } from './dynamics';
import { Thrusters } from './thrusters';

const LONGEST_STEP = 0.005;
/** From a public log of a real VideoRay. */
const ATTITUDE = { interval: 1 / 16, noise: radians(0.05) };
const DEPTH_INTERVAL = 0.09;
const GLITCH = { least: radians(5), most: radians(40) };

/** A hull close by bends the heading by this much and strengthens the field by this share, within so many seconds. */
const STEEL = { bend: radians(40), strength: 0.3, time: 4 };

/** The simulated vehicle's body: thrusters that lag, physics, and sensors that sample and hold. */
export class Hull {
  readonly dynamics: Dynamics;
  time = 0;
  faults: ReadonlySet<Fault> = new Set();
  readonly thrusters: Thrusters;
  readonly sensed = { attitude: [0, 0, 0] as Vector3, depth: 0, fieldStrength: 1 };
  /** Added to the next heading, and to no other. */
  glitch = 0;

  private powers: number[];
  /** From 0 in open water to 1 beside steel. */
  private steel = 0;
  private readonly inTransit: { at: number; powers: number[] }[] = [];
  private readonly due = { attitude: 0, depth: 0 };

  constructor(
    readonly vehicle: Vehicle,
    private readonly random: Random,
  ) {
    this.dynamics = new Dynamics(vehicle.plant);
    this.thrusters = new Thrusters(vehicle.thrusters);
    this.powers = vehicle.thrusters.map(() => 0);
  }

  /** What each thruster is really giving, in newtons. */
  get thrust(): number[] {
    return this.thrusters.thrust;
  }

  setFaults(faults: readonly Fault[]): void {
    const { dynamics, vehicle } = this;
    const wasSnagged = this.faults.has('snag');
    const has = (fault: Fault) => faults.includes(fault);
    this.faults = new Set(faults);
    dynamics.setPlant({
      ...vehicle.plant,
      ...(has('heavyPayload') && withPayload(vehicle.plant)),
      ...(has('current') && { current: [-0.3, 0.4] }),
      ...(has('swell') && { wave_amplitude: 0.3, wave_period: 6 }),
      ...(has('compassGlitches') && { compass_glitches: 20 }),
      ...(has('fouledThruster') && { thruster_health: [0.5] }),
    });
    if (has('snag') === wasSnagged) return;
    dynamics.restraint = wasSnagged
      ? undefined
      : { heading: dynamics.attitude[2], depth: dynamics.position[2] };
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
    const { faults, powers } = this;
    if (faults.has('deadThruster')) powers[0] = 0;
    const forces = this.thrusters.step(powers, this.dynamics.plant, faults.has('lowVoltage'), dt);
    const wrench = [0, 0, 0, 0, 0, 0];
    this.vehicle.thrusters.forEach(({ contribution }, i) => {
      for (let axis = 0; axis < 6; axis++) wrench[axis]! += contribution[axis]! * forces[i]!;
    });
    this.dynamics.step(wrench.slice(3) as Vector3, wrench.slice(0, 3) as Vector3, this.time, dt);
  }

  private sample(): void {
    const { due, sensed, dynamics, random, time } = this;
    if (time >= due.attitude) {
      due.attitude = time + ATTITUDE.interval;
      const [roll, pitch] = dynamics.attitude.map((angle) => angle + random.gaussian(ATTITUDE.noise));
      sensed.attitude = [
        roll!,
        pitch!,
        this.faults.has('frozenHeading') ? sensed.attitude[2] : this.compass(),
      ];
    }
    if (time >= due.depth) {
      const { position, waves, plant } = dynamics;
      due.depth = time + DEPTH_INTERVAL;
      if (!this.faults.has('frozenDepth'))
        sensed.depth = position[2] + waves.head(position, time) + random.gaussian(plant.pressure_noise);
    }
  }

  private compass(): number {
    const { dynamics, random } = this;
    const { compass_noise, compass_swing, compass_glitches } = dynamics.plant;
    if (random.chance((compass_glitches * ATTITUDE.interval) / 60))
      this.glitch = random.pick([-1, 1]) * random.uniform(GLITCH.least, GLITCH.most);
    const error = radians(random.gaussian(compass_noise) + compass_swing * this.thrusters.load) + this.glitch;
    this.glitch = 0;
    this.steel = clamp(
      this.steel + ((this.faults.has('steel') ? 1 : -1) * ATTITUDE.interval) / STEEL.time,
      0,
      1,
    );
    this.sensed.fieldStrength = 1 + STEEL.strength * this.steel;
    return (
      dynamics.attitude[2] + error + STEEL.bend * this.steel + (this.faults.has('headingJump') ? 1.5 : 0)
    );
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
