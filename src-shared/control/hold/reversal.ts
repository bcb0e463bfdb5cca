import { lagShare } from '../../maths/scalar';

const SMOOTHING = 0.3;

/** Notices a vehicle that goes on and on against its thrust, as only a reversed thruster or a hard pull makes it. */
export class Reversal {
  private rate = 0;
  private run: { from: number; direction: number; first: number; quickest: number } | undefined;

  /** `distance` is further than any braking takes, and `gain` is more speed than a tether's twist gives. */
  constructor(
    private readonly distance: number,
    private readonly gain: number,
  ) {}

  /** `direction` is that of the thrust, or zero. A thrust that is not `firm` may be lost in a dead band. */
  check(value: number, rate: number, direction: number, firm: boolean, dt: number): boolean {
    const { run } = this;
    this.rate += (rate - this.rate) * lagShare(dt, SMOOTHING);
    const against = -this.rate * direction;
    if (run?.direction !== direction || against < 0.6 * run.quickest - this.gain / 2) {
      const first = Math.max(0, against);
      this.run = direction === 0 ? undefined : { from: value, direction, first, quickest: first };
      return false;
    }
    run.quickest = Math.max(run.quickest, against);
    return (run.from - value) * direction > this.distance && (firm || against > run.first + this.gain);
  }
}
