import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { clamp } from '../../maths/scalar';
import { AxisModel, Body, STATES } from './axis-model';
import type { Layout } from './layout';
import { soundSamples, type Page } from './logbook';
import type { Conditions } from './observer';
import { valueOf, type Parameter } from './parameters';
import { thrustAt } from './thruster-shape';

/** Each parameter is nudged by this share of its spread, to see what it changes. */
const NUDGE = 0.003;
/** The model is never exactly the vehicle, so a sample counts for less than its noise says. */
const SAMPLE_WORTH = 0.4;
/** No parameter moves by more than this share of its spread in one step. */
const LONGEST_STEP = 0.6;
/** Degrees of freedom of Student's t, under which a few wild samples cannot decide the fit. */
const TAILS = 5;
/**
 * An observer that trusts the samples too much passes their noise on, and the fit then invents drag and delay to
 * smooth it. So the fit's observer allows for less error in the model than the hold's does.
 */
const SLACK = 0.25;
/** A page with fewer seconds of lively motion than this is a quiet one. */
const QUIET = 0.35;
const DYNAMICS = ['fullAcceleration', 'damping', 'quadraticDrag', 'lag', 'delay', 'slewTime'];
const CURVE = ['square', 'steepness', 'astern', 'deadBand'];
/** The foot of a thrust curve reaches this far past the dead band. */
const FOOT = 0.03;
/** A page starts from a guess at the thrusters' state, so its first samples are not scored. */
const UNSCORED = 2;

/** Whether its thrusters spent a fifth of their time at the foot of the curve. Each cell ends with the other thrusters. */
function visitsFoot({ powers }: Page, { shapes }: AxisModel): boolean {
  const members = shapes.length - 1;
  const low = powers.filter((power, i) => {
    const member = i % shapes.length;
    return member < members && Math.abs(power) < shapes[member]!.deadBand + FOOT;
  });
  return low.length > (powers.length * members) / shapes.length / 5;
}

/**
 * Fits the model to the logbook by Gauss-Newton steps on the observer's prediction errors. Noisy samples are never
 * differentiated or used as regressors, so feedback cannot bias the result as it does plain least squares.
 * A step is taken a page at a time, so that no exchange waits for more than a fraction of a millisecond.
 */
export class Fit {
  model: AxisModel;
  private coordinates: number[];
  private readonly guesses: number[];
  /** In units of the parameters' first spreads. */
  private covariance: Matrix;
  private nudged: AxisModel[] = [];
  private readonly curvature: Float64Array;
  private readonly slope: Float64Array;
  private lastStep: number[];

  constructor(
    private readonly layout: Layout,
    private readonly parameters: Parameter[],
  ) {
    this.coordinates = parameters.map(({ guess }) => guess);
    this.guesses = [...this.coordinates];
    this.covariance = Matrix.eye(parameters.length);
    this.lastStep = parameters.map(() => 0);
    this.curvature = new Float64Array(parameters.length ** 2);
    this.slope = new Float64Array(parameters.length);
    this.model = this.modelAt(this.coordinates);
  }

  /** The standard deviation of a sum of parameters, each times its weight. For a factor it is that of the logarithm. */
  spread(weights: Record<string, number>): number {
    const scaled = Matrix.columnVector(
      this.parameters.map(({ name, spread }) => (weights[name] ?? 0) * spread),
    );
    return Math.sqrt(this.covariance.mmul(scaled).dot(scaled));
  }

  /** What a dropped page taught lives on in the guesses. */
  remember(): void {
    this.coordinates.forEach((coordinate, i) => (this.guesses[i]! += 0.25 * (coordinate - this.guesses[i]!)));
  }

  /** Adds a page to the step in hand. Every nudged model is corrected with the gains of the one observer. */
  study(page: Page, weight: number, until: number, conditions: Conditions): void {
    const { model, curvature, slope } = this;
    if (this.nudged.length === 0) this.nudged = this.parameters.map((_, i) => this.nudgedModel(i));
    const { nudged } = this;
    // In a quiet hold, noise makes the thrust, and so seems to be made by it. That would pass for drag and delay.
    // And in depth a steady load shows one point of the thrust curve, which would bend the rest of it at will.
    const untaught =
      page.liveliness > QUIET
        ? []
        : [...DYNAMICS, ...(this.layout.dof === 'yaw' || visitsFoot(page, model) ? [] : CURVE)];
    const taught = this.parameters.map(({ name }) => !untaught.includes(name));
    const observer = page.start.clone({ ...conditions, slack: SLACK }, page.waveFrequency);
    observer.loosen(1);
    const width = observer.body.commands.length;
    const settle = (body: Body, { shapes }: AxisModel) => {
      shapes.forEach((shape, i) => (body.thrusts[i] = thrustAt(shape, body.commands[i]!)));
      return body;
    };
    const bodies = nudged.map((other) => settle(new Body(width - 1).copyFrom(observer.body), other));
    settle(observer.body, model);

    const count = soundSamples(page, until);
    const size = nudged.length;
    const surprises = new Float64Array(size);
    const effects = new Float64Array(size);
    let offset = 0;
    let misfit = 0;
    for (let n = 0; n < count; n++) {
      const sample = page.samples[n]!;
      for (; observer.isBehind(sample) && offset < page.powers.length; offset += width) {
        for (let i = 0; i < size; i++) observer.move(nudged[i]!, bodies[i]!, page.powers, offset);
        observer.step(page.powers, offset);
      }
      const innovation = observer.observe(sample);
      if (!innovation) continue;
      const { gain } = observer.filter;
      for (let i = 0; i < size; i++) {
        const { state } = bodies[i]!;
        surprises[i] = observer.surprise(nudged[i]!, bodies[i]!, sample);
        for (let j = 0; j < STATES; j++) state[j]! += gain[j]! * surprises[i]!;
        effects[i] = taught[i] ? (innovation.size - surprises[i]!) / NUDGE : 0;
      }
      if (n < UNSCORED) continue;
      const squared = innovation.size ** 2 / innovation.variance;
      misfit += Math.min(squared, 25);
      const worth =
        (weight * SAMPLE_WORTH * (TAILS + 1)) / (TAILS * page.misfit + squared) / innovation.variance;
      for (let i = 0; i < size; i++) {
        slope[i]! += worth * effects[i]! * innovation.size;
        for (let j = 0; j <= i; j++) curvature[i * size + j]! += worth * effects[i]! * effects[j]!;
      }
    }
    page.misfit = Math.max(1, misfit / (count - UNSCORED));
  }

  /** Takes the step, and returns its length in standard deviations. */
  conclude(): number {
    const { parameters, coordinates, curvature, slope } = this;
    const size = parameters.length;
    const pull = parameters.map(({ spread }, i) => slope[i]! + (this.guesses[i]! - coordinates[i]!) / spread);
    const hessian = new Matrix(size, size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) {
        const value = curvature[i * size + j]! + Number(i === j);
        hessian.set(i, j, value).set(j, i, value);
      }
    const sound = curvature.every(Number.isFinite) && pull.every(Number.isFinite);
    curvature.fill(0);
    slope.fill(0);
    if (!sound) return 0;

    this.covariance = new CholeskyDecomposition(hessian).solve(Matrix.eye(size));
    let step = this.covariance.mmul(Matrix.columnVector(pull)).to1DArray();
    const pinned = parameters.flatMap(({ min, max }, i) =>
      coordinates[i] === (step[i]! < 0 ? min : max) ? [i] : [],
    );
    for (const i of pinned) hessian.set(i, i, 1e12);
    if (pinned.length > 0)
      step = new CholeskyDecomposition(hessian).solve(Matrix.columnVector(pull)).to1DArray();

    // A step that undoes the last one has overshot a bend.
    const undoes = step.reduce((total, move, i) => total + move * this.lastStep[i]!, 0) < 0;
    const share = Math.min(undoes ? 0.5 : 1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
    this.lastStep = step;
    this.coordinates = parameters.map(({ spread, min, max }, i) =>
      clamp(coordinates[i]! + share * step[i]! * spread, min, max),
    );
    this.model = this.modelAt(this.coordinates);
    this.nudged = [];
    return Math.sqrt(Math.abs(step.reduce((total, move, i) => total + move * pull[i]!, 0)));
  }

  private nudgedModel(index: number): AxisModel {
    return this.modelAt(
      this.coordinates.with(index, this.coordinates[index]! + NUDGE * this.parameters[index]!.spread),
    );
  }

  private modelAt(coordinates: number[]): AxisModel {
    const values: Record<string, number> = {};
    this.parameters.forEach((parameter, i) => (values[parameter.name] = valueOf(parameter, coordinates[i]!)));
    return new AxisModel(this.layout, values);
  }
}
