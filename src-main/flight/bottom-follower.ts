import type { Controller } from '@shared/control/controller';
import { moveDuration } from '@shared/control/trajectory';
import { clamp } from '@shared/maths/scalar';
import type { Altimeter } from './altimeter';
import type { Datums } from './datums';
import type { DepthLimit } from './depth-limit';

export const LEAST_ALTITUDE = 0.2;
/** More than this between two looks is a ledge, a wreck or a false echo, and the pilot must judge which. */
const JUMP = 1;

/** The altitude hold. It moves the depth hold's target, and when in doubt leaves that target where it is. */
export class BottomFollower {
  /** NaN while the pilot steers, undefined when off. */
  target: number | undefined;
  /** A hold keeps the kind of bottom that it began with: a typed one is no stand-in for a lost echo. */
  private typed = false;
  private seen = NaN;

  constructor(
    private readonly controller: Controller,
    private readonly altimeter: Altimeter,
    private readonly datums: Datums,
    private readonly limit: DepthLimit,
  ) {}

  /** What the hold follows, or would follow if it began now. */
  altitude(now: number): number {
    const measured = this.altimeter.altitude(now);
    const typed = this.target === undefined ? Number.isNaN(measured) : this.typed;
    const { estimator, state } = this.controller;
    return typed ? this.datums.pseudoAltitude(estimator.has('depth', now) ? state.z.value : NaN) : measured;
  }

  begin(now: number): void {
    this.typed = Number.isNaN(this.altimeter.altitude(now));
    this.target = this.seen = NaN;
  }

  /** Returns an alarm's text when it has had to become a depth hold. */
  follow(now: number): string | undefined {
    const setpoint = this.controller.loop('z')?.setpoint;
    if (this.target === undefined || !setpoint) return undefined;
    const [altitude, before] = [this.altitude(now), this.seen];
    this.seen = altitude;
    const doubt = Number.isNaN(altitude)
      ? this.typed
        ? 'there is no bottom depth'
        : 'bottom lock is lost'
      : Math.abs(altitude - before) > JUMP && 'the altitude jumped';
    if (doubt) {
      this.target = undefined;
      return `Altitude hold is off: ${doubt}. Holding depth.`;
    }
    if (setpoint.phase !== 'holding') this.target = NaN;
    else if (Number.isNaN(this.target)) this.target = Math.max(altitude, LEAST_ALTITUDE);
    else {
      const { state, vehicle } = this.controller;
      const depth = clamp(
        state.z.value + altitude - this.target,
        0,
        Math.max(this.limit.depth, setpoint.target),
      );
      const duration = moveDuration(depth - setpoint.trajectory(now).value, vehicle.trajectory);
      setpoint.moveTo(depth, now, Math.max(1.5, duration));
    }
    return undefined;
  }
}
