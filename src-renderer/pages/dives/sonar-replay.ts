import { SonarScreen } from '../../sonar/screen';
import { request } from '../../station/connection';

const FOLLOW_MS = 66;
/** A step forward of more than this many seconds is a seek, and no ping for this long is a gap. */
const LEAP = 2;

/** Keeps a sonar's picture at a playhead. It asks only when the last answer has come, so a slow disk drops pings. */
export class SonarReplay {
  readonly screen = new SonarScreen();
  private shownAt = NaN;
  private pingedAt = -Infinity;
  private asking = false;

  constructor(
    private readonly dive: string,
    private readonly playhead: () => number,
  ) {}

  /** Returns a function that stops it. */
  start(): () => void {
    const timer = setInterval(() => void this.follow(), FOLLOW_MS);
    return () => (clearInterval(timer), this.screen.close());
  }

  private async follow(): Promise<void> {
    const to = this.playhead();
    if (this.asking || to === this.shownAt) return;
    const seeks = !(to > this.shownAt && to - this.shownAt < LEAP);
    this.asking = true;
    const read = await request({
      type: 'readSonar',
      dive: this.dive,
      from: seeks ? -1 : this.shownAt,
      to,
    }).catch(() => undefined);
    let end = 0;
    const pings =
      read?.pings.map((ping) => ({
        ...ping,
        bytes: read.bytes.subarray(end, (end += ping.samples * ping.bearingsDeg.length)),
      })) ?? [];
    this.pingedAt = pings.at(-1)?.time ?? this.pingedAt;
    this.screen.show(pings, seeks || to - this.pingedAt > LEAP);
    this.shownAt = to;
    this.asking = false;
  }
}
