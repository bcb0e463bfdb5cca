import type { Sample } from '../estimate/estimator';
import { CELL } from './axis-model';
import type { Observer } from './observer';

const PAGE_TIME = 5;
/** Pages are kept from lively flying, which shows the whole thrust curve, and from holding, which shows its foot. */
const LIVELY_PAGES = 14;
const QUIET_PAGES = 4;
/** Seconds of lively motion that make a page a lively one. */
const LIVELY = 0.7;
const LEAST_SAMPLES = 6;
/** Each later page takes this share from a page's weight, so that a changed vehicle is learned afresh. */
const FADING = 0.12;
const LEAST_WEIGHT = 0.1;
/** A page twice as lively that fits this badly is of a changed vehicle, and those that fit keep this share of their trust. */
const CHANGED = 1.7;
const OUTDATED = 0.1;

/** A few seconds of flight: where the observer stood, and the commands and samples from there on. */
export interface Page {
  start: Observer;
  /** For each cell from the start's, the mean command of each thruster. */
  powers: number[];
  samples: Sample[];
  /** Later samples are not to be learned from. */
  soundUntil: number;
  waveFrequency: number;
  liveliness: number;
  /** The mean squared innovation when it was last fitted, in variances. */
  misfit: number;
  trust: number;
}

/** The flying that the model is fitted to. Keeping it lets contact be struck out after the event. */
export class Logbook {
  private pages: Page[] = [];

  get open(): Page | undefined {
    return this.pages.at(-1);
  }

  /** The last two pages, which between them hold at least a few seconds. */
  get recent(): Page[] {
    return this.pages.slice(-2);
  }

  isFull(now: number): boolean {
    return now - this.open!.start.cell * CELL >= PAGE_TIME;
  }

  /** `powers` are the cells from the observer's to the present. Returns whether a lively page was dropped. */
  turn(observer: Observer, powers: number[], sound: boolean): boolean {
    const { open } = this;
    if (open && open.liveliness >= 2 * LIVELY && open.misfit > CHANGED && open.soundUntil === Infinity)
      for (const page of this.pages) if (page.misfit < CHANGED || page.trust < 1) page.trust *= OUTDATED;
    const past = this.pages.slice(0, -1).filter((page) => soundSamples(page, Infinity) >= LEAST_SAMPLES);
    const lively = past.filter(({ liveliness }) => liveliness >= LIVELY);
    const quiet = past.filter(({ liveliness }) => liveliness < LIVELY).slice(-QUIET_PAGES);
    const kept = new Set([...lively.slice(-LIVELY_PAGES), ...quiet, open]);
    this.pages = this.pages.filter((page) => kept.has(page));
    this.pages.push({
      start: observer.clone(),
      powers,
      samples: [],
      soundUntil: sound ? Infinity : -Infinity,
      waveFrequency: observer.waveFrequency,
      liveliness: 0,
      misfit: 1,
      trust: 1,
    });
    return lively.length > LIVELY_PAGES;
  }

  /** Nothing since `time` is to be learned from. */
  strikeOut(time: number): void {
    for (const page of this.pages) page.soundUntil = Math.min(page.soundUntil, time);
  }

  /** The waves were there before they were noticed. */
  markWaves(since: number, frequency: number): void {
    for (const page of this.pages) if (page.start.cell * CELL >= since) page.waveFrequency = frequency;
  }

  /** The pages that have something to teach from before `until`, with their weights. */
  lessons(until: number): { page: Page; weight: number }[] {
    let later = 0;
    return this.pages.toReversed().flatMap((page) => {
      if (soundSamples(page, until) < LEAST_SAMPLES) return [];
      const weight = page.trust * Math.max(LEAST_WEIGHT, (1 - FADING) ** later);
      if (page.liveliness >= LIVELY) later++;
      return [{ page, weight }];
    });
  }
}

export function soundSamples({ samples, soundUntil }: Page, until: number): number {
  return samples.findLastIndex(({ time }) => time <= Math.min(soundUntil, until)) + 1;
}
