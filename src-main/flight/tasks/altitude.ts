import { moveDuration } from '@shared/control/laws/trajectory';
import { formatLength } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { clamp } from '@shared/maths/scalar';
import { refuseHold, type PilotsHold } from './holds';
import type { Craft, Tick } from './task';

const LEAST_ALTITUDE = 0.2;
/** More than this between two looks is a ledge, a wreck or a false echo, and the pilot must judge which. */
const JUMP = 1;

/** The altitude hold. It moves the depth hold's target, and when in doubt leaves that target where it is. */
export class Altitude implements PilotsHold<number | undefined> {
  /** While `settling`, it will keep the altitude at which the vehicle stops. */
  private state: { phase: 'off' | 'settling' } | { phase: 'holding'; target: number } = { phase: 'off' };
  /** A hold keeps the kind of bottom that it began with: a typed one is no stand-in for a lost echo. */
  private typed = false;
  private seen: number | undefined;

  constructor(private readonly craft: Craft) {}

  get running(): boolean {
    return this.state.phase !== 'off';
  }

  get target(): number | undefined {
    return this.state.phase === 'holding' ? this.state.target : undefined;
  }

  objection(now: number): string | undefined {
    return Number.isNaN(this.altitude(now))
      ? 'needs an echosounder or DVL with bottom lock, or a typed bottom depth'
      : this.craft.autopilot.holdObjection('depth', now);
  }

  check(target: number | undefined, now: number): void {
    const { controller, limit, settings } = this.craft;
    if (target !== undefined) {
      if (target < LEAST_ALTITUDE)
        throw new UserError(
          `An altitude target is at least ${formatLength(LEAST_ALTITUDE, settings().units)}.`,
        );
      limit.refuseBeyond(controller.state.z.value + this.altitude(now) - target);
    }
    if (!this.running) refuseHold(this.craft, 'altitude', this.objection(now));
  }

  start(target: number | undefined, now: number): void {
    const { autopilot, senses } = this.craft;
    if (!this.running) {
      autopilot.setHold('depth', true, now);
      this.typed = Number.isNaN(senses.altimeter.altitude(now));
      this.state = { phase: 'settling' };
      this.seen = undefined;
    }
    if (target !== undefined) this.keep(target, now);
  }

  keep(target: number, now: number): void {
    const { controller } = this.craft;
    if (target === this.target) return;
    this.state = { phase: 'holding', target };
    // A hold that has only just closed would otherwise take its target from wherever it stopped.
    controller.loop('z')?.setpoint.moveTo(controller.state.z.value, now);
  }

  /** Forgets its target, if it is on. */
  settle(): void {
    if (this.running) this.state = { phase: 'settling' };
  }

  update({ now, replans }: Tick): void {
    if (!replans) return;
    const { controller, limit, alarms } = this.craft;
    const { setpoint } = controller.loop('z')!;
    const altitude = this.altitude(now);
    const doubt = this.doubt(altitude, now);
    this.seen = altitude;
    if (doubt) {
      this.stop();
      alarms.raise(
        'altitude',
        'alarm',
        `Altitude hold is off: ${doubt}. Holding depth. Keep clear of the bottom by eye.`,
      );
    } else if (setpoint.phase !== 'holding') this.settle();
    else if (this.state.phase !== 'holding')
      this.state = { phase: 'holding', target: Math.max(altitude, LEAST_ALTITUDE) };
    else {
      const wanted = controller.state.z.value + altitude - this.state.target;
      const depth = clamp(wanted, 0, Math.max(limit.depth, setpoint.target));
      const duration = moveDuration(depth - setpoint.trajectory(now).value, controller.vehicle.trajectory);
      setpoint.moveTo(depth, now, Math.max(1.5, duration));
    }
  }

  stop(): void {
    this.state = { phase: 'off' };
  }

  /** What the hold follows, or would follow if it began now. NaN is no reading. */
  private altitude(now: number): number {
    const { senses } = this.craft;
    const measured = senses.altimeter.altitude(now);
    const typed = this.running ? this.typed : Number.isNaN(measured);
    return typed ? senses.datums.pseudoAltitude(senses.depth(now)) : measured;
  }

  private doubt(altitude: number, now: number): string | undefined {
    if (Number.isNaN(altitude)) {
      const unfitness = this.craft.senses.altimeter.complaint(now);
      return this.typed
        ? 'there is no bottom depth'
        : unfitness
          ? `the altitude ${unfitness}`
          : 'bottom lock is lost';
    }
    return Math.abs(altitude - (this.seen ?? altitude)) > JUMP ? 'the altitude jumped' : undefined;
  }
}
