import type { Controller } from '@shared/control/controller';
import { Judge, type Unfitness } from '@shared/control/estimate/judge';

/** A range is carried on by the depth for this long. A Water Linked DVL pauses for 1.2 s in every ten. */
const PATIENCE = 2;
/** A range is believed if it is within `step` metres of the last, and `rate` more for each second since. */
const GATE = { step: 0.3, rate: 1 };
/** A range must change when the depth does by this many metres. */
const CLIMB = 0.5;
/**
 * On a real Ping1D dive, two in five of the ranges at 50 to 99 % confidence were wild, and one in 300 at 100 %. So a
 * less sure range is used only where the instrument has not been sure for `memory` seconds.
 */
const SURE = { percent: 100, memory: 30 };
/** Tilted further than this, a beam finds a wall as readily as the bottom. */
const MOST_TILT_COSINE = Math.cos(Math.PI / 4);

interface Track {
  altitude: number;
  /** The vehicle's depth at the time, or NaN. */
  depth: number;
  time: number;
}

/** The height above the bottom, from whichever instruments measure it. A wild range never reaches a hold. */
export class Altimeter {
  private readonly tracks = new Map<string, Track>();
  private readonly sources = new Map<string, { judge: Judge; sureAt: number }>();
  private preferred = '';

  constructor(private readonly controller: Controller) {}

  complaint(now: number): Unfitness | undefined {
    return [...this.sources.values()].map(({ judge }) => judge.complaint(now)).find(Boolean);
  }

  /** It stays with one source for as long as that has a reading, since two are never mounted at the same height. */
  altitude(now: number): number {
    if (Number.isNaN(this.by(this.preferred, now)))
      this.preferred = [...this.tracks.keys()].find((source) => !Number.isNaN(this.by(source, now))) ?? '';
    return this.by(this.preferred, now);
  }

  /** From a single beam that points along the vehicle's own down. */
  acceptRange(source: string, range: number, confidencePercent: number | undefined, now: number): void {
    const { state, estimator } = this.controller;
    const upright = estimator.has('attitude', now)
      ? Math.cos(state.roll.value) * Math.cos(state.pitch.value)
      : 1;
    if (upright >= MOST_TILT_COSINE) this.accept(source, range, now, confidencePercent, upright);
  }

  accept(source: string, range: number, now: number, confidencePercent = SURE.percent, upright = 1): void {
    const known = this.sources.get(source) ?? { judge: new Judge(), sureAt: -Infinity };
    const { judge } = known;
    const depth = this.depth(now);
    const altitude = range * upright;
    this.sources.set(source, known);
    if (confidencePercent >= SURE.percent) known.sureAt = now;
    else if (now - known.sureAt < SURE.memory) return;
    judge.witness = depth / CLIMB;
    if (!judge.hear([range], now)) return void this.tracks.delete(source);
    const gate = GATE.step + GATE.rate * (now - (this.tracks.get(source)?.time ?? now));
    if (judge.weigh([(altitude - this.by(source, now)) / gate || 0], now, PATIENCE) !== 'doubted')
      this.tracks.set(source, { altitude, depth, time: now });
  }

  /** The depth has changed without the vehicle moving. */
  forgetDepth(): void {
    for (const source of this.sources.values()) source.judge = new Judge();
    for (const track of this.tracks.values()) track.depth = NaN;
  }

  private by(source: string, now: number): number {
    const track = this.tracks.get(source);
    if (!track || now - track.time >= PATIENCE) return NaN;
    return Math.max(0, track.altitude - (this.depth(now) - track.depth || 0));
  }

  private depth(now: number): number {
    const { estimator, state } = this.controller;
    return estimator.has('depth', now) ? state.z.value : NaN;
  }
}
