import {
  add,
  cross,
  eulerRateMatrix,
  fromEuler,
  rotate,
  scale,
  subtract,
  unrotate,
  type Rotation,
  type Vector3,
} from '@shared/maths/rotation';
import { clamp, GRAVITY, TURN } from '@shared/maths/scalar';
import type { Plant } from '@shared/vehicle/plant';
import { Waves } from './waves';
import { QUAY_EAST, seabedAt } from './world';

const TETHER_PERIOD = 12;
/** The tether floats slack at the surface, and pulls in full from this depth. */
const TETHER_DEPTH = 1.5;
export const SKIDS = { height: 0.15, radius: 0.1, friction: 0.5 };
const STEEPEST_PITCH = 1.5;
/** From the vehicle's middle to what touches a wall. */
const FENDER = 0.25;

/** Something that holds the vehicle's heading, its depth or both: a deck, a snagged tether, a closed gripper. */
export interface Restraint {
  heading?: number;
  depth?: number;
  /** The natural frequency of the vehicle on it, in rad/s. Without one it does not give at all. */
  stiffness?: number;
}

/** A rigid body in water, in Fossen's six-axis form with diagonal mass and drag. */
export class Dynamics {
  /** North, east, down. */
  position: Vector3 = [0, 0, 0];
  /** Roll, pitch, and a yaw that does not wrap. */
  attitude: Vector3 = [0, 0, 0];
  /** Over the ground, along and about the body axes. */
  velocity: Vector3 = [0, 0, 0];
  rates: Vector3 = [0, 0, 0];
  acceleration: Vector3 = [0, 0, 0];
  restraint: Restraint | undefined;
  /** Experiments are flown in open water. A pilot's practice has a quay that stops the vehicle. */
  quayIsSolid = false;
  plant!: Plant;
  waves!: Waves;

  constructor(plant: Plant) {
    this.setPlant(plant);
  }

  setPlant(plant: Plant): void {
    this.plant = plant;
    this.waves = new Waves(plant.wave_amplitude, plant.wave_period, this.seabed);
  }

  /** The depth of the bottom under the vehicle. */
  get seabed(): number {
    return this.plant.water_depth ?? seabedAt(this.position[0]);
  }

  /** `force` and `torque` are the thrusters', in the body frame. */
  step(force: Vector3, torque: Vector3, time: number, dt: number): void {
    const { plant, rates, position } = this;
    const rotation = fromEuler(this.attitude);
    const water = unrotate(rotation, this.waterVelocity(position, time));
    const flow = subtract(this.velocity, water);
    const mass = plant.added_mass.slice(0, 3).map((added) => added + plant.mass);
    const inertia = plant.inertia.map((rigid, i) => rigid + plant.added_mass[3 + i]!);
    const momentum = flow.map((speed, i) => speed * mass[i]!) as Vector3;
    const spin = rates.map((rate, i) => rate * inertia[i]!) as Vector3;

    const up = scale(rotation[2], -1);
    const lift = plant.mass * GRAVITY + plant.net_buoyancy;
    const twist =
      plant.tether_torque *
      (1 + 0.5 * Math.sin((TURN * time) / TETHER_PERIOD)) *
      clamp(position[2] / TETHER_DEPTH, 0, 1);
    const atStern: Vector3 = [flow[0], flow[1] - plant.tether_arm * rates[2], 0];
    const tether = scale(atStern, -plant.tether_drag * Math.hypot(atStern[0], atStern[1]));
    const broach = scale(cross(flow, momentum), plant.weathervane - 1);
    if (plant.munk !== undefined) broach[2] = -plant.munk * (mass[1]! - mass[0]!) * flow[0] * flow[1];
    const forces = subtract(add(add(force, tether), scale(up, plant.net_buoyancy)), cross(rates, momentum));
    const torques = [
      torque,
      cross([0, 0, -plant.buoyancy_height], scale(up, lift)),
      broach,
      cross(spin, rates),
      [0, 0, twist - plant.tether_arm * tether[1]] as Vector3,
    ].reduce(add);

    const advance = (speed: number, push: number, resistance: number, axis: number) => {
      const linear = plant.linear_drag[axis]!;
      const quadratic = plant.quadratic_drag[axis]! * Math.abs(speed);
      // Drag is taken half implicitly, which is second order and stable for any coefficients.
      return (
        speed + ((push - (linear + quadratic) * speed) * dt) / (resistance + (linear / 2 + quadratic) * dt)
      );
    };
    const nextFlow = flow.map((speed, i) => advance(speed, forces[i]!, mass[i]!, i)) as Vector3;
    const nextRates = rates.map((rate, i) => advance(rate, torques[i]!, inertia[i]!, 3 + i)) as Vector3;
    // A hull that weighs what it displaces is carried by a wave as the water around it is.
    const moved = add(position, scale(rotate(rotation, this.velocity), dt));
    const nextWater = unrotate(rotation, this.waterVelocity(moved, time + dt));
    const nextVelocity = subtract(add(nextFlow, nextWater), scale(cross(rates, water), dt));

    const before = { velocity: this.velocity, rates, attitude: this.attitude };
    this.velocity = nextVelocity;
    this.rates = nextRates;
    this.restOnBottom(rotation, mass[2]!, inertia[2]!, dt);
    this.restrain(dt);
    this.position = add(position, scale(rotate(rotation, add(before.velocity, this.velocity)), dt / 2));
    this.attitude = add(
      before.attitude,
      scale(rotate(eulerRateMatrix(before.attitude), add(rates, this.rates)), dt / 2),
    );
    this.attitude[1] = clamp(this.attitude[1], -STEEPEST_PITCH, STEEPEST_PITCH);
    this.confine(rotation, time + dt);
    if (this.quayIsSolid) this.meetQuay(rotation);
    this.acceleration = scale(subtract(this.velocity, before.velocity), 1 / dt);
  }

  private waterVelocity(position: Vector3, time: number): Vector3 {
    const { current } = this.plant;
    return add([current[0]!, current[1]!, 0], this.waves.velocity(position, time));
  }

  /** The bottom takes the downward momentum, and its friction takes a share of that from sliding and turning. */
  private restOnBottom(rotation: Rotation, mass: number, inertia: number, dt: number): void {
    const [north, east, down] = rotate(rotation, this.velocity);
    if (down <= 0 || this.position[2] + down * dt < this.seabed - SKIDS.height) return;
    const grip = SKIDS.friction * down;
    const sliding = Math.max(0, 1 - grip / Math.hypot(north, east));
    const braking = (grip * mass * SKIDS.radius) / inertia;
    this.velocity = unrotate(rotation, [north * sliding, east * sliding, 0]);
    this.rates[2] -= clamp(this.rates[2], -braking, braking);
    this.position[2] = this.seabed - SKIDS.height;
  }

  private meetQuay(rotation: Rotation): void {
    if (this.position[1] >= QUAY_EAST + FENDER) return;
    const [north, east, down] = rotate(rotation, this.velocity);
    this.position[1] = QUAY_EAST + FENDER;
    this.velocity = unrotate(rotation, [north, Math.max(0, east), down]);
  }

  private restrain(dt: number): void {
    const { heading, depth, stiffness } = this.restraint ?? {};
    const held = (rate: number, offset: number) =>
      stiffness === undefined ? 0 : (rate - stiffness ** 2 * offset * dt) / (1 + 1.4 * stiffness * dt);
    if (heading !== undefined) this.rates[2] = held(this.rates[2], this.attitude[2] - heading);
    if (depth !== undefined) this.velocity = [0, 0, held(this.velocity[2], this.position[2] - depth)];
  }

  private confine(rotation: Rotation, time: number): void {
    const { position, restraint, waves } = this;
    if (restraint && restraint.stiffness === undefined) {
      this.attitude[2] = restraint.heading ?? this.attitude[2];
      position[2] = restraint.depth ?? position[2];
    }
    position[2] = Math.min(position[2], this.seabed - SKIDS.height);
    const surface = 0 - waves.elevation(position, time);
    if (position[2] >= surface) return;
    const [north, east] = rotate(rotation, this.velocity);
    position[2] = surface;
    this.velocity = unrotate(rotation, [north, east, waves.velocity(position, time)[2]]);
  }
}
