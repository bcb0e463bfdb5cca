import { lagShare } from '../../maths/scalar';
import type { Motion } from '../../vehicle/axes';
import { RATE, VALUE } from '../learn/axis-model';
import type { Learner } from '../learn/learner';
import type { Law, LawInput } from './law';
import { Wariness } from './wariness';

const DAMPING = 0.95;
/** The quickest that the thrust is asked to follow, in rad/s. */
const THRUST_POLE = 10;
/** Feedback bandwidth times the loop's slowness, and times the time that the thrusters need to swing. */
const BOLDNESS = 0.8;
const SWING_BOLDNESS = 0.7;

/** Waves are ridden, so only the mean depth is held, and slowly. */
const BANDWIDTH_IN_WAVES = 0.7;

/**
 * Inverts the learned model along the trajectory, and feeds back on the state forecast across the delay. The error
 * obeys (s + p)(s² + 2ζωs + ω²), and the poles slow down together when the thrusters could not slew to keep up.
 */
export class AdaptiveLaw implements Law {
  readonly terms = { p: 0, i: 0, d: 0 };
  private period = 0;
  private readonly wariness = new Wariness();

  constructor(private readonly learner: Learner) {}

  estimate(now: number): Motion {
    const { state, acceleration } = this.learner.forecast(now);
    const { delay } = this.learner.physics;
    return {
      value: state[VALUE]! - state[RATE]! * delay,
      rate: state[RATE]! - acceleration * delay,
      acceleration,
    };
  }

  update({ now, dt, trajectory, rateOnly }: LawInput): number {
    const { terms, learner } = this;
    const { physics, profile, layout } = learner;
    const period = (this.period += (dt - this.period) * (this.period ? 0.1 : 1));
    const body = learner.forecast(now);
    const push = physics.push(body);
    const acceleration = physics.fullAcceleration * push + physics.unforced(body);
    const due = trajectory(now + physics.delay);
    const error = rateOnly ? 0 : due.value - body.state[VALUE]!;
    const rateError = due.rate - body.state[RATE]!;
    // Taking the vehicle for livelier than it is errs on the stable side, so doubt lowers the feedback.
    const gain = physics.fullAcceleration * Math.exp(Math.min(profile.mostDoubt, learner.gainSpread) / 2);

    const slowness = physics.lag / 2 + Math.max(0, physics.delay) + period;
    const quickest = Math.min(profile.maxBandwidth, BOLDNESS / slowness);
    let bandwidth = learner.waves.height > 0 ? BANDWIDTH_IN_WAVES : quickest / this.wariness.factor;
    let pace = 0;
    let wanted = 0;
    for (let pass = 0; pass < 4; pass++) {
      const pole = Math.min(THRUST_POLE, 0.5 / period) * Math.sqrt(bandwidth / quickest);
      pace = pole + 2 * DAMPING * bandwidth;
      const horizon = 2 / pace + period;
      const lead = (trajectory(now + physics.delay + horizon).rate - due.rate) / horizon;
      terms.p = (pole * bandwidth ** 2 * error) / pace;
      terms.d = ((bandwidth ** 2 + 2 * DAMPING * bandwidth * pole) * rateError) / pace;
      wanted = lead + terms.p + terms.d;
      const swing = physics.swingTime(body, (lead - acceleration) / gain, (wanted - acceleration) / gain);
      if (bandwidth * swing <= SWING_BOLDNESS) break;
      bandwidth = Math.sqrt((bandwidth * SWING_BOLDNESS) / swing);
    }

    const change =
      lagShare(period, 1 / pace) * (wanted - acceleration) -
      period * physics.unforcedSlope(body, acceleration);
    terms.p *= layout.fullEffort / gain;
    terms.d *= layout.fullEffort / gain;
    // A pilot who works the stick to and fro swings the feedback too.
    const resting = Math.abs(due.rate) < profile.lively / 10;
    this.wariness.update(resting ? (terms.p + terms.d) / layout.fullEffort : 0, now, dt);
    terms.i = learner.balance * layout.fullEffort;
    return (push + change / gain / lagShare(period, physics.lag)) * layout.fullEffort;
  }

  implausibility(): string | undefined {
    return this.learner.implausibility();
  }
}
