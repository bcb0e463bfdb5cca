import type { Controller } from '@shared/control/controller';

/** A range is carried on by the depth for this long. A Water Linked DVL pauses for 1.2 s in every ten. */
const PATIENCE = 2;
/** A range is believed if it is within `step` metres of the last, and `rate` more for each second since. */
const GATE = { step: 0.3, rate: 1 };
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
  private readonly sureAt = new Map<string, number>();
  private preferred = '';

  constructor(private readonly controller: Controller) {}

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
    if (upright >= MOST_TILT_COSINE) this.accept(source, range * upright, now, confidencePercent);
  }

  accept(source: string, altitude: number, now: number, confidencePercent = SURE.percent): void {
    if (confidencePercent >= SURE.percent) this.sureAt.set(source, now);
    else if (now - (this.sureAt.get(source) ?? -Infinity) < SURE.memory) return;
    const allowed = GATE.step + GATE.rate * (now - (this.tracks.get(source)?.time ?? now));
    if (!(Math.abs(altitude - this.by(source, now)) > allowed))
      this.tracks.set(source, { altitude, depth: this.depth(now), time: now });
  }

  /** The depth has changed without the vehicle moving. */
  forgetDepth(): void {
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
