import { clamp, TURN } from '../../maths/scalar';
import type { LearnedDof } from './model';
import { Observer, type Conditions, type Innovation } from './observer';

/** Shorter waves move the hull and the pressure alike, so that the depth reading does not show them. */
const WAVE_PERIODS = [3.6, 4.8, 6.4, 8.5, 11.5];
/** One sample gives at most this much evidence, so that a bump cannot pass for a wave. */
const MOST_EVIDENCE = 0.4;
const EVIDENCE_MEMORY = 12;
/** The lead in evidence that it takes to believe in waves, and in one period over another. */
const WAVES_LEAD = 12;
const PERIOD_LEAD = 3;
/** In metres. Anything higher is the model's own error. */
const LEAST_HEIGHT = 0.025;
const MOST_HEIGHT = 1;

/** One observer for calm water and, in depth, one for each of several wave periods. The best predictor is believed. */
export class SeaState {
  readonly observers: Observer[];
  private chosen = 0;
  private readonly evidence: number[];

  constructor(dof: LearnedDof, conditions: Conditions) {
    const frequencies = dof === 'z' ? [0, ...WAVE_PERIODS.map((period) => TURN / period)] : [0];
    this.observers = frequencies.map((frequency) => new Observer(conditions, frequency));
    this.evidence = frequencies.map(() => 0);
  }

  get believed(): Observer {
    return this.observers[this.chosen]!;
  }

  replace(observer: Observer): void {
    if (observer.waveFrequency === this.believed.waveFrequency) this.observers[this.chosen] = observer;
  }

  /** Takes what each observer made of one sample, and returns the believed one's. A tumbling or held vehicle is no evidence of waves. */
  weigh(innovations: (Innovation | undefined)[], dt: number, free: boolean): Innovation | undefined {
    const { evidence, observers, chosen } = this;
    const likelihoods = innovations.map((one) =>
      one ? -(Math.log(one.variance) + one.size ** 2 / one.variance) / 2 : -1e3,
    );
    likelihoods.forEach((likelihood, i) => {
      const lead = clamp(likelihood - likelihoods[0]!, -MOST_EVIDENCE, free ? MOST_EVIDENCE : 0);
      evidence[i]! += lead - (evidence[i]! * dt) / EVIDENCE_MEMORY;
    });
    observers.forEach(({ waveHeight }, i) => waveHeight > MOST_HEIGHT && (evidence[i] = -WAVES_LEAD));
    const best = evidence.indexOf(Math.max(...evidence));
    if (chosen > 0 && observers[chosen]!.waveHeight < LEAST_HEIGHT / 2) this.chosen = 0;
    else if (best === 0 || observers[best]!.waveHeight > LEAST_HEIGHT) {
      if (evidence[best]! - evidence[chosen]! > (chosen === 0 ? WAVES_LEAD : PERIOD_LEAD)) this.chosen = best;
    }
    return innovations[chosen];
  }
}
