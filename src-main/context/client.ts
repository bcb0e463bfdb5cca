import type { Channel, StationEvent, VideoEvent } from '@shared/contract/channel';

/** Telemetry batches and video frames that may be on their way to one window: about half a second of both. */
const WINDOW = { oneCamera: 26, twoCameras: 40 };
/** A scanning head's lines that may be on their way: about a second of them. A multibeam's pings go one at a time. */
const LINES = 32;

/** One window, and how far behind it is. A stalled window costs memory for half a second, and then nothing. */
export class Client {
  /** Commands that have not been answered yet. */
  outstanding = 0;
  private sent = 0;
  private received = 0;
  private pings = 0;
  private readonly cameras = {
    main: { needsKeyframe: true, skipped: 0 },
    second: { needsKeyframe: true, skipped: 0 },
  };
  private window = WINDOW.oneCamera;

  constructor(private readonly channel: Channel<StationEvent>) {}

  send(event: StationEvent): void {
    if (event.type === 'secondVideo') {
      this.window = WINDOW.twoCameras;
      const passed = this.admit(event.event, this.cameras.second);
      if (passed) this.channel.send({ ...event, event: passed });
    } else if (event.type === 'videoConfig' || event.type === 'videoFrame') {
      const passed = this.admit(event, this.cameras.main);
      if (passed) this.channel.send(passed);
    } else if (event.type === 'sonar') {
      if (this.pings >= (event.bearingsDeg.length > 1 ? 1 : LINES)) return;
      this.pings++;
      this.channel.send(event);
    } else if (event.type !== 'telemetry') this.channel.send(event);
    else if (!this.behind) {
      this.sent++;
      this.channel.send(event);
    }
  }

  private get behind(): boolean {
    return this.sent - this.received >= this.window;
  }

  /** Frames after a dropped one would decode as a smear. */
  private admit(
    event: VideoEvent,
    camera: { needsKeyframe: boolean; skipped: number },
  ): VideoEvent | undefined {
    const { behind } = this;
    camera.needsKeyframe = event.type === 'videoConfig' || behind || (camera.needsKeyframe && !event.key);
    if (event.type === 'videoConfig') return event;
    if (camera.needsKeyframe) return void (camera.skipped += Number(behind || camera.skipped > 0));
    const { skipped } = camera;
    camera.skipped = 0;
    this.sent++;
    return { ...event, skipped };
  }

  acknowledgePing(): void {
    this.pings = Math.max(0, this.pings - 1);
  }

  acknowledge(count: number): void {
    this.received = Math.min(count, this.sent);
  }
}
