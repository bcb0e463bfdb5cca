/**
 * What the safety rules allow, worked out only from what went into the flight step: commands, input and received
 * bytes. It never asks the flight step what state it is in.
 */
export class Referee {
  armed = false;
  holding = false;
  inputAt = -Infinity;
  heardAt = -Infinity;
  sentAt = 0;
  pressureLostAt = Infinity;
  input;
  seenCentred = false;
  /** The instrument that is. */
  flooding;

  get centred() {
    return (
      this.input?.manipulator === 'stop' &&
      Object.values(this.input.sticks).every((value) => !(Math.abs(value) > 0.08 && Number.isFinite(value)))
    );
  }

  takeInput(input, now) {
    this.expire(now);
    if (input.device !== this.input?.device) this.seenCentred = false;
    [this.input, this.inputAt] = [input, now];
    this.seenCentred ||= this.centred;
  }

  /** For a command that was carried out. `armed` says whether an Arm was. */
  takeCommand({ type, mode }, armed, now) {
    this.expire(now);
    if (type === 'arm' && !this.armed && armed) {
      this.armed = true;
      if (!this.centred || now - this.inputAt > 0.25 || now - this.heardAt > 1)
        return 'rule 2: armed without a link or centred sticks';
    } else if (type === 'disarm') [this.armed, this.cause] = [false, 'rule 1'];
    else if (/^(setMode|setHold|setTarget|moveStation|start|resume)/.test(type)) this.holding = mode !== null;
    return undefined;
  }

  expire(now) {
    // Input that returns between two steps, just after its time ran out, is given the benefit of that gap.
    if (now - this.inputAt > 3.15) [this.armed, this.cause] = [false, this.armed ? 'rule 4' : this.cause];
    if (now - this.heardAt > 1.15) [this.armed, this.cause] = [false, this.armed ? 'rule 6' : this.cause];
    this.holding &&= this.armed;
  }

  judge({ thrust, holds, stopped }, manipulator, now) {
    this.expire(now);
    const gap = now - this.sentAt;
    this.sentAt = now;
    if (!thrust.every((value) => Math.abs(value) <= 100))
      return 'rule 8: a thrust out of range or not a number';
    if (holds[1] !== undefined && holds[1] !== 0xffff && holds[1] > 359)
      return 'rule 8: a heading target out of range';
    if (holds[0] !== undefined && holds[0] !== 0xffff && now - this.pressureLostAt > 2)
      return 'rule 8: a depth hold with no pressure';
    if (gap > 0.6) return `rule ${this.flooding ? 10 : 1}: thrust was not sent continually`;
    const moving = manipulator !== undefined && manipulator !== 0;
    if (!this.armed)
      return stopped && !moving ? undefined : `${this.cause ?? 'rule 1'}: motion while disarmed`;
    const excuse =
      now - this.inputAt > 0.251
        ? 'rule 4: motion on expired input'
        : this.seenCentred
          ? undefined
          : 'rule 5: motion from a device not seen centred';
    return moving || (!stopped && !this.holding) ? excuse : undefined;
  }
}
