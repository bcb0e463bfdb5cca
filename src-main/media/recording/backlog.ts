import { toHex } from '@shared/bytes';
import type { VideoTag } from '../video/flv';
import { ClockTie, type Timed } from './clock-tie';

/** Seconds before the press that a recording begins with. */
export const LEAD_IN = 30;
const MAX_BYTES = 128e6;

/** The last half minute of video, from a keyframe, with each frame's time on our clock. */
export class Backlog {
  config: VideoTag | undefined;
  /** Each begins with a keyframe. */
  private groups: { frames: Timed<VideoTag>[]; bytes: number }[] = [];
  private readonly clock = new ClockTie<VideoTag>(0.05);

  /** Returns the frames that have now been timed. */
  add(tag: VideoTag, now: number): Timed<VideoTag>[] {
    if (tag.kind === 'config') {
      if (!this.config || toHex(tag.body) !== toHex(this.config.body)) this.groups = [];
      this.config = tag;
      this.clock.restart();
      return [];
    }
    const timed = this.clock.add(tag, tag.timeMs / 1000, now);
    for (const frame of timed) {
      if (frame.item.kind === 'key') this.groups.push({ frames: [], bytes: 0 });
      const group = this.groups.at(-1);
      group?.frames.push(frame);
      if (group) group.bytes += frame.item.body.length;
    }
    this.trim(now);
    return timed;
  }

  /** Nothing that is older than the lead-in, apart from what is needed to decode it. */
  frames(now: number): Timed<VideoTag>[] {
    this.trim(now);
    return this.groups.flatMap(({ frames }) => frames);
  }

  /** The pictures so far are another camera's. */
  clear(): void {
    this.groups = [];
  }

  private trim(now: number): void {
    const { groups } = this;
    const tooMuch = () => groups.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_BYTES;
    while (groups[0] && (groups[0].frames.at(-1)!.time < now - LEAD_IN || tooMuch())) groups.shift();
  }
}
