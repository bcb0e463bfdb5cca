import { clamp } from '../../maths/scalar';

/** Seconds for which a reading may stand exactly still: unremarked, when its witness has moved, and when it used to be noisy. */
const STANDING = { suspect: 0.6, witnessed: 2, noisy: 4 };
/**
 * A source is noisy when this share of its last so many readings turned back by two steps of its resolution or more.
 * A quieter one may stand for longer.
 */
const NOISE = { share: 0.02, readings: 150, slow: 10 };
/** Seconds for which a source may give nothing but wild readings that do not even agree. */
const ERRATIC = 1;
/** Longer, in seconds, than the slowest source takes between readings. */
const SILENT = 10;

export type Unfitness = 'has frozen' | 'reads wildly';

/**
 * Says whether one source's readings can be believed. Distances are in gates: a reading is sound within one gate of
 * what was expected. Wild ones that keep agreeing with each other are the new truth, and the source has then jumped.
 */
export class Judge {
  changedAt = -Infinity;

  jumpedAt = -Infinity;

  rejected = 0;
  /** Something known apart from this source, so scaled that a change of one must show in its readings. */
  witness = 0;

  private last: readonly number[] = [];
  private heardAt = -Infinity;
  private step = 0;
  private noisiness = 0;
  private witnessed = 0;
  private frozen = false;
  private wild = false;
  private dissent: { miss: readonly number[]; began: number; agreedSince: number; count: number } | undefined;

  /** Without a `resolution`, a source is not expected to be noisy. */
  constructor(private readonly resolution = Infinity) {}

  get unfitness(): Unfitness | undefined {
    return this.frozen ? 'has frozen' : this.wild ? 'reads wildly' : undefined;
  }

  /** What there is to tell the pilot. A source that has since gone silent, or been removed, has no readings to distrust. */
  complaint(now: number): Unfitness | undefined {
    return now - this.heardAt < SILENT ? this.unfitness : undefined;
  }

  /** It has stood still for longer than its noise makes likely, though not yet for long enough to be sure. */
  isSuspect(now: number): boolean {
    return this.noisiness > NOISE.share && now - this.changedAt > STANDING.suspect;
  }

  /** Takes each reading as it came. Returns whether it is alive. */
  hear(reading: readonly number[], now: number): boolean {
    const { last } = this;
    if (!reading.every(Number.isFinite)) return false;
    this.heardAt = now;

    if (reading.every((value, i) => value === last[i])) {
      const contradicted = Math.abs(this.witness - this.witnessed) > 1;
      // One turn back may be chance.
      const byNoise = STANDING.noisy / clamp((this.noisiness - 1 / NOISE.readings) / NOISE.share, 0, 1);
      const patience = contradicted ? STANDING.witnessed : byNoise;
      this.frozen ||= now - this.changedAt > patience;
      return !this.frozen;
    }
    const step = reading[0]! - last[0]! || 0;
    // Quick motion hides noise. The readings that stood still count too, at about ten a second.
    if (Math.abs(step) < NOISE.slow * this.resolution) {
      const turnsBack = step * this.step < 0 && Math.abs(step) > 1.5 * this.resolution;
      const readings = clamp(10 * (now - this.changedAt), 1, NOISE.readings);
      this.noisiness += (Number(turnsBack) - readings * this.noisiness) / NOISE.readings;
    }
    this.last = reading;
    this.step = step;
    this.changedAt = now;
    this.witnessed = this.witness;
    this.frozen = false;
    return true;
  }

  /** `miss` is the reading less what was expected. It takes `count` wild ones that agree for `patience` seconds. */
  weigh(miss: readonly number[], now: number, patience: number, count = 2): 'sound' | 'doubted' | 'jumped' {
    const size = Math.hypot(...miss);
    if (size <= 1) return this.believe('sound');
    const { dissent } = this;
    const agrees =
      dissent && Math.hypot(...miss.map((part, i) => part - dissent.miss[i]!)) < Math.max(1, size / 3);
    this.dissent = agrees
      ? { ...dissent, miss, count: dissent.count + 1 }
      : { miss, began: dissent?.began ?? now, agreedSince: now, count: 1 };
    if (patience === 0 || (this.dissent.count >= count && now - this.dissent.agreedSince >= patience)) {
      this.jumpedAt = now;
      return this.believe('jumped');
    }
    this.rejected++;
    this.wild = now - this.dissent.began > patience + ERRATIC;
    return 'doubted';
  }

  private believe<Verdict>(verdict: Verdict): Verdict {
    this.dissent = undefined;
    this.wild = false;
    return verdict;
  }
}
