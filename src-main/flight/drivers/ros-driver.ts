import { commandOf, forceAt } from '@shared/vehicle/thrust-curve';
import type { Thruster } from '@shared/vehicle/vehicle';
import type { Actuation, Driver } from './driver';
import { LinkMeter } from './link-meter';
import { Pace } from './pace';

/**
 * A vehicle behind rosbridge. Its "bytes" are 64-bit floats, a command and a force for each thruster, which the ROS
 * link publishes. That link passes up one byte for each sound odometry message, as the sign of life.
 */
export class RosDriver implements Driver {
  readonly meter = new LinkMeter();
  readonly identity = {};
  readonly registers = {};
  readonly modules = {};
  readonly ready = true;
  sentPowers: number[];
  private readonly pace = new Pace(0.02);

  constructor(public thrusters: readonly Thruster[]) {
    this.sentPowers = thrusters.map(() => 0);
  }

  restart(): void {}

  receive(_: Uint8Array, now: number): void {
    this.meter.heard(now);
  }

  dueAt(urgent: boolean): number {
    return this.pace.dueAt(urgent);
  }

  poll(now: number, urgent: boolean, actuate: () => Actuation): Uint8Array | undefined {
    if (now < this.dueAt(urgent)) return undefined;
    this.pace.spend(now);
    return this.encode((this.sentPowers = actuate().powers));
  }

  stopBytes(): Uint8Array {
    return this.encode(this.thrusters.map(() => 0));
  }

  private encode(powers: readonly number[]): Uint8Array {
    const values = this.thrusters.flatMap(({ curve, reversed }, i) => [
      commandOf(curve, reversed ? -powers[i]! : powers[i]!),
      forceAt(curve, commandOf(curve, powers[i]!)),
    ]);
    return new Uint8Array(Float64Array.from(values).buffer);
  }
}
