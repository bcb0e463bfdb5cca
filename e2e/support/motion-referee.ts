/** Seconds for which a stick may go unanswered, and for which a hold may push hard against something solid. */
const PATIENCE = { stick: 1, snag: 10 };
/** Per cent of thrust. */
const HARD = 70;
/** Metres by which a hold that has not yet learned its vehicle may overshoot. */
const OVERSHOOT = 0.5;
/** In metres or radians a second. */
const MOVING = 0.03;
/** Metres. A hold that has gone this far for the stick may be braking an overshoot when it is judged. */
const MOVED = 0.1;

/** Rules 11, 12 and 15, on a PRO4: from the wire, the simulator's true state, and what the pilot is shown. */
export class MotionReferee {
  private stick;
  private touchedAt = 0;
  private touchedDepth = 0;
  private easedAt = 0;
  /** The depth hold has been on since the vehicle was well above the limit. */
  private heldFromAbove = false;

  constructor(
    private readonly dive,
    private readonly depthLimit,
  ) {}

  /** The pilot has done something: with `stick`, pushed one over. */
  touched(stick?) {
    [this.stick, this.touchedAt, this.touchedDepth] = [stick, this.dive.now, this.dive.truth.position[2]];
  }

  judge({ thrust: [port, starboard, up] }) {
    const { stick, depthLimit, dive } = this;
    const { now, truth, flight, simulator } = dive;
    const depth = truth.position[2];
    const holdsDepth = flight.controller.loop('z') !== undefined;
    if (!flight.armed) return void this.touched();

    this.heldFromAbove = holdsDepth && (this.heldFromAbove || depth < depthLimit - OVERSHOOT);
    if (this.heldFromAbove && depth > depthLimit + OVERSHOOT) return 'rule 15: a hold passed the depth limit';

    const pushes = { yaw: (port - starboard) / 2, heave: -up };
    if (stick && now - this.touchedAt > PATIENCE.stick) {
      // Equal commands ahead and astern do not cancel: a propeller is weaker astern.
      const force = (command) => command * (command < 0 ? truth.plant.astern_thrust : 1);
      const push = stick.axis === 'surge' ? force(port) + force(starboard) : pushes[stick.axis];
      // Those weights leave out the thrust curve, so the true force counts too.
      const pulls =
        stick.axis === 'surge' && stick.way * (simulator.hull.thrust[0] + simulator.hull.thrust[1]) > 0;
      const speeds = { surge: truth.velocity[0], yaw: truth.rates[2], heave: truth.velocity[2] };
      const atLimit = stick.axis === 'heave' && stick.way > 0 && holdsDepth && depth > depthLimit - 1;
      const moved = stick.axis === 'heave' && stick.way * (depth - this.touchedDepth) > MOVED;
      this.stick = undefined;
      if (!atLimit && !moved && !pulls && stick.way * push <= 0 && stick.way * speeds[stick.axis] < MOVING)
        return `rule 11: the ${stick.axis} stick was not obeyed`;
    }

    const strains =
      simulator.hull.faults.has('snag') && Math.max(Math.abs(pushes.heave), Math.abs(pushes.yaw)) > HARD;
    if (!strains) this.easedAt = now;
    return now - Math.max(this.easedAt, this.touchedAt) > PATIENCE.snag
      ? 'rule 12: a hold that is held fast pushes on'
      : undefined;
  }
}
