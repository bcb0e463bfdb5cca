import type { VideoTag } from './flv';

export interface TimedTag {
  tag: VideoTag;
  /** When the frame was shown, on the monotonic clock. */
  time: number;
}

const MAX_BYTES = 32e6;
/** The camera's clock may run slower than ours by up to this share. */
const DRIFT = 0.002;

/** The frames since the last keyframe, so that a recording can begin at once, with their times on our clock. */
export class Backlog {
  config: VideoTag | undefined;
  frames: TimedTag[] = [];
  private bytes = 0;
  private clock = { offset: Infinity, at: 0 };

  /** Frames keep the camera's even spacing. The least delay seen so far ties that to our clock. */
  add(tag: VideoTag, now: number): TimedTag {
    if (tag.kind === 'config') {
      this.clear();
      return { tag: (this.config = tag), time: now };
    }
    const streamTime = tag.timeMs / 1000;
    const drifted = this.clock.offset + DRIFT * (now - this.clock.at);
    const delay = now - streamTime;
    this.clock = { offset: delay - drifted > 1 ? delay : Math.min(delay, drifted), at: now };
    const timed = { tag, time: streamTime + this.clock.offset };
    if (tag.kind === 'key' || this.bytes > MAX_BYTES) [this.frames, this.bytes] = [[], 0];
    if (tag.kind === 'key' || this.frames.length > 0) {
      this.frames.push(timed);
      this.bytes += tag.body.length;
    }
    return timed;
  }

  clear(): void {
    this.frames = [];
    this.clock.offset = Infinity;
  }
}
