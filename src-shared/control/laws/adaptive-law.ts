import type { Learner } from '../adaptive/learner';
import { dragOf } from '../adaptive/model';
import type { Law, LawInput } from './law';

/** Feedback bandwidth times the total of lag and delay. */
const BOLDNESS = 0.65;
const DAMPING = 0.9;
/** The thrusters are overdriven so that they answer this many times quicker. */
const OVERDRIVE = 2;

/** Inverts the learned model along the trajectory, and feeds back on the state forecast across the delay. */
export class AdaptiveLaw implements Law {
  readonly terms = { p: 0, i: 0, d: 0 };

  constructor(private readonly learner: Learner) {}

  update({ now, dt, trajectory, rateOnly }: LawInput): number {
    const { terms, learner } = this;
    const model = learner.forecast(now);
    const due = trajectory(now + model.delay);
    const ahead = trajectory(now + model.delay + model.lag / OVERDRIVE + dt / 2);
    // Taking the vehicle for livelier than it is errs on the stable side, so doubt lowers the feedback.
    const gain = Math.max(model.gain, model.gainSpread);
    const cautiousGain = gain + model.gainSpread;
    const bandwidth = Math.min(learner.profile.maxBandwidth, BOLDNESS / (model.lag + model.delay + dt));

    terms.p = rateOnly ? 0 : (bandwidth ** 2 * (due.value - model.value)) / cautiousGain;
    terms.d = (2 * DAMPING * bandwidth * (due.rate - model.rate)) / cautiousGain;
    terms.i = -model.bias / gain;
    const wanted = (ahead.acceleration + dragOf(model, ahead.rate)) / gain + terms.p + terms.i + terms.d;
    // Overdriving for longer than the lag would overshoot.
    const overdrive = Math.max(1, Math.min(OVERDRIVE, model.lag / dt));
    return model.thrust + overdrive * (wanted - model.thrust);
  }

  implausibility(): string | undefined {
    return this.learner.implausibility();
  }
}
