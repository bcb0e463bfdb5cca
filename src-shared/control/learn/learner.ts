import { clamp, sum } from '../../maths/scalar';
import type { LearnedModel } from '../../vehicle/tuning';
import type { Sample } from '../estimate/estimator';
import { BIAS, Body, CELL, RATE, VALUE, WAVE, type AxisModel } from './axis-model';
import { CommandTape } from './command-tape';
import { Fit } from './fit';
import type { Layout } from './layout';
import { Logbook, type Page } from './logbook';
import { PROFILES, type AxisProfile, type LearnedThruster } from './model';
import type { Conditions, Innovation, Observer } from './observer';
import { hinted, parametersOf } from './parameters';
import { SeaState } from './sea-state';
import { spreadsOf, type Spreads } from './spreads';

/** Faster sensors add cost, not knowledge. */
const SHORTEST_INTERVAL = 0.032;
const LONGEST_GAP = 1.5;
/** A page is studied at most this often. */
const STUDY_INTERVAL = 0.03;
/** After a step shorter than this many standard deviations, the fit rests for a time that grows with what it knows. */
const SETTLED = 2;
const REST = { unsure: 0.2, sure: 2.5 };

/** The motion has confirmed the model when the gain is known to within this share. */
const CONFIRMED = 0.3;
/** Waves take about this long to be noticed. */
const WAVES_UNNOTICED = 15;

/** Learns one axis and its thrusters from the commands sent and the samples that come back, whoever is steering. */
export class Learner {
  readonly profile: AxisProfile;
  /** Seconds of lively motion that it has learned from. */
  experience = 0;
  /** Later samples may yet prove to be of contact, and wait. */
  confirmedUntil = Infinity;

  private readonly fit: Fit;
  private readonly conditions: Conditions;
  private readonly sea: SeaState;
  private readonly logbook = new Logbook();
  private readonly tape: CommandTape;
  private readonly ahead: Body;
  private lessons: { page: Page; weight: number }[] = [];
  private studyAt = -Infinity;
  /** The cell at which the observer was last put right from outside. A replay must not undo that. */
  private correctedAt = -Infinity;
  private sampledAt = -Infinity;
  private spreads: Spreads;

  constructor(
    readonly layout: Layout,
    stored?: LearnedModel,
  ) {
    const parameters = parametersOf(layout);
    this.profile = PROFILES[layout.dof];
    this.fit = new Fit(layout, stored ? hinted(parameters, layout, stored) : parameters);
    this.spreads = spreadsOf(this.fit);
    this.conditions = { model: this.fit.model, noise: this.profile.noise, slack: 1, ...this.doubts };
    this.sea = new SeaState(layout.dof, this.conditions);
    this.tape = new CommandTape(layout.members.length + 1, (powers) =>
      this.logbook.open?.powers.push(...powers),
    );
    this.ahead = new Body(layout.members.length);
  }

  get physics(): AxisModel {
    return this.fit.model;
  }

  /** The standard deviation of the gain's logarithm, at an ordinary thrust. */
  get gainSpread(): number {
    return this.spreads.gain;
  }

  /** The standard deviations of one thruster's dead band and strength. */
  thrusterSpread(member: number): { deadBand: number; strength: number } {
    return this.spreads.members[member]!;
  }

  /** Whether this dive's own motion has confirmed the model. */
  get informed(): boolean {
    return this.experience > 1 && this.gainSpread < CONFIRMED;
  }

  /** The part of the reading that is not the vehicle's own motion, and the height of the waves in it. */
  get waves(): { offset: number; height: number } {
    const { body, waveHeight } = this.sea.believed;
    return { offset: body.state[WAVE]!, height: waveHeight };
  }

  /** As of the last sample. It is far less noisy than an estimate made without the model. */
  get rate(): number {
    return this.sea.believed.body.state[RATE]!;
  }

  /** The thrust that keeps the vehicle still, as a share of full. */
  get balance(): number {
    return -this.sea.believed.body.state[BIAS]! / this.physics.fullAcceleration;
  }

  set balance(share: number) {
    this.correctedAt = this.tape.open;
    for (const { body } of this.sea.observers) body.state[BIAS] = -share * this.physics.fullAcceleration;
  }

  /** The powers that went to all of the vehicle's thrusters, after limits and rounding. */
  command(powers: readonly number[], time: number): void {
    const { members, others } = this.layout;
    const rest = sum(others.map((index) => Math.abs(powers[index]!))) / (others.length || 1);
    this.tape.add([...members.map(({ index }) => powers[index]!), rest], time);
  }

  /** `free` is false when something other than water may be holding the vehicle. */
  sample(sample: Sample, free: boolean): void {
    const { sea, logbook, tape } = this;
    const dt = sample.time - this.sampledAt;
    if (dt < SHORTEST_INTERVAL) return;
    this.sampledAt = sample.time;
    tape.runTo(sample.time);
    if (dt > LONGEST_GAP || !tape.has(sea.believed.cell)) return this.restart(sample);

    const sound = logbook.open!.soundUntil === Infinity;
    if (!free) logbook.strikeOut(sound ? sample.time - dt : Infinity);
    if (logbook.isFull(sample.time) || (free && !sound)) this.turnPage(free);
    const { waveFrequency } = sea.believed;
    const innovations = sea.observers.map((observer) => this.catchUp(observer, sample).observe(sample));
    const innovation = sea.weigh(innovations, dt, free);
    if (!waveFrequency && sea.believed.waveFrequency)
      logbook.markWaves(sample.time - WAVES_UNNOTICED, sea.believed.waveFrequency);
    const page = logbook.open!;
    page.samples.push(sample);
    if (!free) return;

    const liveliness = Math.min(1, (sea.believed.body.state[RATE]! / this.profile.lively) ** 2) * dt;
    page.liveliness += liveliness;
    this.experience += liveliness;
    if (innovation) this.learnNoise(innovation);
  }

  /** Nothing is learned from the samples since `time`. */
  disregard(time: number): void {
    this.logbook.strikeOut(time);
  }

  /** The vehicle is held at `reading`, and has been since `since`. It is taken to need `balance` when free. */
  pin(reading: number, since: number, balance: number): void {
    this.logbook.strikeOut(since);
    this.balance = balance;
    for (const observer of this.sea.observers) observer.restart(reading);
    this.turnPage(false);
  }

  /** The next sample starts the motion afresh: the sensor or its datum jumped. */
  interrupt(): void {
    this.sampledAt = -Infinity;
  }

  /** Ends the fit's rest soon. */
  hasten(now: number): void {
    this.studyAt = Math.min(this.studyAt, now + REST.unsure);
  }

  /** Does a little of the fit, if any is due. */
  study(now: number): void {
    if (now < this.studyAt) return;
    const { fit, conditions } = this;
    this.studyAt = now + STUDY_INTERVAL;
    if (this.lessons.length === 0) this.lessons = this.logbook.lessons(this.confirmedUntil);
    const lesson = this.lessons.pop();
    if (lesson) fit.study(lesson.page, lesson.weight, this.confirmedUntil, conditions);
    if (this.lessons.length > 0) return;

    if (fit.conclude() < SETTLED) this.studyAt = now + (this.informed || !lesson ? REST.sure : REST.unsure);
    this.spreads = spreadsOf(fit);
    Object.assign(conditions, { model: fit.model, ...this.doubts });
    this.replay();
  }

  /** The motion at the moment when a command sent `now` starts to act. The result is good until the next call. */
  forecast(now: number): Body {
    const { tape, physics, ahead } = this;
    const { believed } = this.sea;
    tape.runTo(now);
    ahead.copyFrom(believed.body);
    if (!tape.has(believed.cell)) return ahead;
    for (let cell = believed.cell; cell < tape.open; cell++)
      believed.move(physics, ahead, tape.cells, tape.offsetOf(cell));
    const { powers, span } = tape.partial;
    if (span > 1e-6) physics.step(ahead, powers, 0, span);
    return ahead;
  }

  /** Moves a forecast on between two times, under the commands that were sent and with no help from samples. */
  carry(body: Body, from: number, to: number): Body {
    const { tape, physics } = this;
    for (let cell = Math.floor(from / CELL); cell <= tape.open && tape.has(cell); cell++) {
      const span = Math.min(to, (cell + 1) * CELL) - Math.max(from, cell * CELL);
      const [powers, offset] =
        cell < tape.open ? [tape.cells, tape.offsetOf(cell)] : [tape.partial.powers, 0];
      if (span > 1e-6) physics.step(body, powers, offset, span);
    }
    return body;
  }

  model(): LearnedModel {
    const { fullAcceleration, linearDrag, quadraticDrag, lag, delay, values } = this.physics;
    return {
      gain: fullAcceleration / this.layout.fullEffort,
      linearDrag: linearDrag * fullAcceleration,
      quadraticDrag: quadraticDrag * fullAcceleration,
      bias: -this.balance * fullAcceleration,
      lag,
      delay: Math.max(0, delay),
      parameters: values,
    };
  }

  thrusters(): LearnedThruster[] {
    const { shapes, slewTime } = this.physics;
    return this.layout.members.map(({ thruster: { id } }, i) => ({ id, slewTime, ...shapes[i]! }));
  }

  /** The thrusters that the motion shows, beyond doubt, to push the wrong way. */
  reversedThrusters(): string[] {
    return this.thrusters()
      .filter(
        ({ strength }, i) => this.experience > 1 && strength < -0.15 - 2 * this.thrusterSpread(i).strength,
      )
      .map(({ id }) => id);
  }

  /** Why the model cannot be a real vehicle's, if it cannot. */
  implausibility(): string | undefined {
    const { fullAcceleration, shapes } = this.physics;
    if (!Number.isFinite(this.sea.believed.body.state[VALUE])) return 'its estimate stopped being a number';
    const strength = sum(shapes.slice(0, -1).map((shape) => shape.strength)) / (shapes.length - 1);
    return fullAcceleration * strength < this.profile.fullAcceleration / 150
      ? 'the thrusters seem to have no effect, or the wrong one'
      : undefined;
  }

  private get doubts(): Pick<Conditions, 'doubt' | 'deadBandDoubts'> {
    return {
      doubt: Math.min(0.3, this.gainSpread / 3),
      deadBandDoubts: this.spreads.members.map(({ deadBand }) => deadBand),
    };
  }

  private restart(sample: Sample): void {
    this.correctedAt = this.tape.open;
    this.logbook.strikeOut(sample.time);
    for (const observer of this.sea.observers) {
      if (!observer.body.state.every(Number.isFinite)) observer.body.copyFrom(new Body(this.tape.width - 1));
      if (!this.tape.has(observer.cell)) observer.cell = this.tape.open - 12;
      this.catchUp(observer, sample).restart(sample.value);
    }
    this.turnPage(false);
  }

  private turnPage(sound: boolean): void {
    const { tape, sea } = this;
    if (this.logbook.turn(sea.believed, tape.cells.slice(tape.offsetOf(sea.believed.cell)), sound))
      this.fit.remember();
  }

  private catchUp(observer: Observer, sample: Sample): Observer {
    const { tape } = this;
    while (observer.isBehind(sample) && observer.cell < tape.open)
      observer.step(tape.cells, tape.offsetOf(observer.cell));
    return observer;
  }

  /** The bias that suited the old model does not suit the new, so the last few seconds are observed again. */
  private replay(): void {
    const pages = this.logbook.recent;
    if (pages.length < 2 || pages.some(({ samples }) => samples.length === 0)) return;
    if (pages[0]!.start.cell < this.correctedAt) return;
    const observer = pages[0]!.start.clone();
    observer.filter.addNoise(BIAS, BIAS, this.profile.biasSpread ** 2);
    for (const { start, powers, samples } of pages)
      for (const sample of samples) {
        const offset = () => (observer.cell - start.cell) * this.tape.width;
        if (offset() < 0) return;
        while (observer.isBehind(sample) && offset() < powers.length) observer.step(powers, offset());
        observer.observe(sample);
      }
    this.sea.replace(observer);
  }

  private learnNoise({ size, variance }: Innovation): void {
    const { conditions, profile } = this;
    const excess = (Math.min(size ** 2 / variance, 6) - 1) * (conditions.noise ** 2 / variance) ** 2;
    conditions.noise = clamp(
      conditions.noise * Math.exp(0.015 * excess),
      profile.noise / 4,
      4 * profile.noise,
    );
  }
}
