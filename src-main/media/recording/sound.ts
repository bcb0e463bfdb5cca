import { SOUND_RATE } from '@shared/contract/sound';
import { LEAD_IN } from './backlog';
import { ClockTie } from './clock-tie';

/** Samples at our rate. `at` counts such samples on the monotonic clock. */
export interface PlacedSound {
  at: number;
  samples: Int16Array;
}

/** A keyframe may lie this long before the lead-in. */
const KEPT_SECONDS = LEAD_IN + 10;
/** A piece that begins within this of the last one's end is joined to it. */
const JOIN = 0.02 * SOUND_RATE;

function resampled(samples: Int16Array, length: number): Int16Array {
  if (length === samples.length) return samples;
  const out = new Int16Array(length);
  const step = samples.length / length;
  for (let i = 0; i < length; i++) {
    const place = i * step;
    const whole = Math.floor(i * step);
    const here = samples[whole]!;
    out[i] = here + ((samples[whole + 1] ?? here) - here) * (place - whole);
  }
  return out;
}

/**
 * One source of sound, on our clock. No two crystals agree: a microphone that is 100 parts in a million fast would be
 * 0.36 s out after an hour. So each piece is stretched to the time that it really took.
 */
export class SoundLine {
  /** The last half minute or so. */
  readonly kept: PlacedSound[] = [];
  private readonly clock = new ClockTie<{ samples: Int16Array; seconds: number }>(0.005);
  private end = -Infinity;

  /** `from` and `to` are on the source's own clock. Returns the pieces whose places are now known. */
  add(samples: Int16Array, from: number, to: number, now: number): PlacedSound[] {
    const placed = this.clock.add({ samples, seconds: to - from }, to, now).flatMap(({ item, time }) => {
      const [begins, ends] = [time - item.seconds, time].map((seconds) =>
        Math.round(seconds * SOUND_RATE),
      ) as [number, number];
      const at = Math.abs(begins - this.end) < JOIN ? this.end : begins;
      if (ends <= at || item.samples.length === 0) return [];
      this.end = ends;
      return [{ at, samples: resampled(item.samples, ends - at) }];
    });
    this.kept.push(...placed);
    while (this.kept[0] && this.kept[0].at < (now - KEPT_SECONDS) * SOUND_RATE) this.kept.shift();
    return placed;
  }
}
