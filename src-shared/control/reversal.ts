/** Notices a vehicle that goes on and on against its thrust, as only a reversed thruster or a hard pull makes it. */
export class Reversal {
  private run: { from: number; direction: number; quickest: number } | undefined;

  /** `distance` is further than any braking takes. */
  constructor(private readonly distance: number) {}

  /** `direction` is that of a telling thrust, or zero. */
  check(value: number, rate: number, direction: number): boolean {
    const { run } = this;
    const against = -rate * direction;
    if (run?.direction !== direction || against < 0.6 * run.quickest) {
      this.run = direction === 0 ? undefined : { from: value, direction, quickest: Math.max(0, against) };
      return false;
    }
    run.quickest += (against - run.quickest) * (against > run.quickest ? 0.2 : 0);
    return (run.from - value) * direction > this.distance;
  }
}
