import {
  add,
  cross,
  eulerRateMatrix,
  fromEuler,
  rotate,
  scale,
  subtract,
  unrotate,
  type Vector3,
} from '@shared/maths/rotation';
import { clamp, GRAVITY, TURN } from '@shared/maths/scalar';
import type { Plant } from '@shared/vehicle/plant';
import { seabedAt } from './world';

const TETHER_PERIOD = 12;
/** The tether floats slack at the surface, and pulls in full from this depth. */
const TETHER_DEPTH = 1.5;
const SKID_HEIGHT = 0.15;
const STEEPEST_PITCH = 1.5;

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

  constructor(public plant: Plant) {}

  /** `force` and `torque` are the thrusters', in the body frame. */
  step(force: Vector3, torque: Vector3, time: number, dt: number): void {
    const { plant, rates, position } = this;
    const rotation = fromEuler(this.attitude);
    const current = unrotate(rotation, [plant.current[0]!, plant.current[1]!, 0]);
    const flow = subtract(this.velocity, current);
    const mass = plant.added_mass.slice(0, 3).map((added) => added + plant.mass);
    const inertia = plant.inertia.map((rigid, i) => rigid + plant.added_mass[3 + i]!);
    const momentum = flow.map((speed, i) => speed * mass[i]!) as Vector3;
    const spin = rates.map((rate, i) => rate * inertia[i]!) as Vector3;

    const up = scale(rotation[2], -1);
    const lift = plant.mass * GRAVITY + plant.net_buoyancy;
    const tether =
      plant.tether_torque *
      (1 + 0.5 * Math.sin((TURN * time) / TETHER_PERIOD)) *
      Math.min(1, position[2] / TETHER_DEPTH);
    const forces = subtract(add(force, scale(up, plant.net_buoyancy)), cross(rates, momentum));
    const torques = [
      torque,
      cross([0, 0, -plant.buoyancy_height], scale(up, lift)),
      scale(cross(flow, momentum), plant.weathervane - 1),
      cross(spin, rates),
      [0, 0, tether] as Vector3,
    ].reduce(add);

    const advance = (speed: number, push: number, resistance: number, axis: number) => {
      const [linear, quadratic] = [plant.linear_drag[axis]!, plant.quadratic_drag[axis]! * Math.abs(speed)];
      // Drag is taken half implicitly, which is second order and stable for any coefficients.
      return (
        speed + ((push - (linear + quadratic) * speed) * dt) / (resistance + (linear / 2 + quadratic) * dt)
      );
    };
    const nextFlow = flow.map((speed, i) => advance(speed, forces[i]!, mass[i]!, i)) as Vector3;
    const nextRates = rates.map((rate, i) => advance(rate, torques[i]!, inertia[i]!, 3 + i)) as Vector3;
    const nextVelocity = subtract(add(nextFlow, current), scale(cross(rates, current), dt));

    this.position = add(position, scale(rotate(rotation, add(this.velocity, nextVelocity)), dt / 2));
    this.attitude = add(
      this.attitude,
      scale(rotate(eulerRateMatrix(this.attitude), add(rates, nextRates)), dt / 2),
    );
    this.attitude[1] = clamp(this.attitude[1], -STEEPEST_PITCH, STEEPEST_PITCH);
    this.acceleration = scale(subtract(nextVelocity, this.velocity), 1 / dt);
    this.velocity = nextVelocity;
    this.rates = nextRates;

    const depth = clamp(this.position[2], 0, seabedAt(this.position[0]) - SKID_HEIGHT);
    if (depth === this.position[2]) return;
    const [north, east] = rotate(rotation, this.velocity);
    this.position[2] = depth;
    this.velocity = unrotate(rotation, [north, east, 0]);
  }
}
