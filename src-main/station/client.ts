import type { Channel, StationEvent } from '@shared/contract/channel';

/** Telemetry batches and video frames that may be on their way to one window: about half a second of both. */
const WINDOW = 26;

/** One window, and how far behind it is. A stalled window costs memory for half a second, and then nothing. */
export class Client {
  /** Commands that have not been answered yet. */
  outstanding = 0;
  private sent = 0;
  private received = 0;
  private needsKeyframe = true;
  private skipped = 0;

  constructor(private readonly channel: Channel<StationEvent>) {}

  send(event: StationEvent): void {
    if (event.type === 'videoConfig') this.needsKeyframe = true;
    if (event.type !== 'telemetry' && event.type !== 'videoFrame') return this.channel.send(event);

    const behind = this.sent - this.received >= WINDOW;
    if (event.type === 'videoFrame') {
      // Frames after a dropped one would decode as a smear.
      this.needsKeyframe = behind || (this.needsKeyframe && !event.key);
      if (this.needsKeyframe) return void (this.skipped += Number(behind || this.skipped > 0));
      event = { ...event, skipped: this.skipped };
      this.skipped = 0;
    } else if (behind) return;
    this.sent++;
    this.channel.send(event);
  }

  acknowledge(count: number): void {
    this.received = Math.min(count, this.sent);
  }
}
