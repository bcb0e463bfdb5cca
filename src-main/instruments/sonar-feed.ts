import type { Ping } from '@shared/sonar/ping';
import type { Context } from '../context/context';
import type { VehicleLink } from '../link/vehicle-link';
import { DiveLog } from '../log/dive-log';
import type { LiveLog } from '../log/live-log';
import { PRACTICE_BYTES, sonarLogPath, type PingContext } from '../log/sonar-log';
import { DISK_RESERVE_BYTES } from '../media/files/media-folder';
import { freeBytes } from '../system/files';
import { release } from '../system/release';
import type { Instruments } from './instruments';

const WATCH_MS = 2000;
/** Seconds of pings that wait in memory for a disk that refuses them. */
const PATIENCE = 4;
/** Telemetry older than this is no guide to the heading. */
const FRESH = 0.5;

/** Takes each ping to the windows and to the sonar's log, with the heading at which it was taken. */
export class SonarFeed {
  /** Of what is being logged. */
  bitRate = 0;
  private log: { of: DiveLog; pings: DiveLog; bytes: number } | undefined;
  private finishing: Promise<unknown> = Promise.resolve();
  private bytes = 0;
  private hasRoom = true;
  private readonly timer = setInterval(() => void this.watch(), WATCH_MS);

  constructor(
    private readonly context: Context,
    vehicleLink: VehicleLink,
    instruments: Instruments,
    private readonly diveLog: LiveLog,
  ) {
    instruments
      .on('ping', (ping: Ping) => {
        context.clients.broadcast({ type: 'sonar', ...ping, heading: this.headingAt(ping.time) });
        if (ping.bearingsDeg.length > 1) release(ping.bytes);
      })
      .on('packedPing', (kind, { setup, bytes, at }) =>
        this.keep({ ...setup, kind, heading: this.headingAt(at) }, bytes, at),
      );
    vehicleLink.on('ended', () => this.finish());
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.finish();
    await this.finishing;
  }

  /** Telemetry comes in batches, and in a turn the last row is some degrees behind. */
  private headingAt(time: number): number | null {
    const { read } = this.context.published;
    const since = time - read('time');
    const heading = read('yaw.measured') + since * (read('yaw_rate.measured') || 0);
    return Number.isFinite(heading) && Math.abs(since) < FRESH ? heading : null;
  }

  private keep(context: PingContext, bytes: Uint8Array, at: number): void {
    const of = this.diveLog.current;
    if (of !== this.log?.of) this.finish();
    if (!of || !this.hasRoom) return;
    const { path, header, startedAt } = of.data;
    this.log ??= {
      of,
      bytes: 0,
      pings: new DiveLog(
        { path: sonarLogPath(path), header, startedAt, patienceS: PATIENCE, packed: true },
        (cause) => this.say(cause),
      ),
    };
    if (header.simulated && (this.log.bytes += bytes.length) > PRACTICE_BYTES)
      return this.say('practice has had its share of the disk');
    this.log.pings.add('sonar', { id: JSON.stringify(context), bytes }, at);
    this.bytes += bytes.length;
  }

  private finish(): void {
    this.finishing = Promise.all([this.finishing, this.log?.pings.finish()]);
    this.log = undefined;
    this.say(undefined);
  }

  /** It stops before the recording does, so that the disk is left to the picture and the dive's own log. */
  private async watch(): Promise<void> {
    this.bitRate = (8000 * this.bytes) / WATCH_MS;
    this.bytes = 0;
    if (!this.log && this.hasRoom) return;
    const hasRoom = !(
      (await freeBytes(this.context.options.dataDir).catch(() => NaN)) <
      2 * DISK_RESERVE_BYTES
    );
    if (hasRoom !== this.hasRoom) this.say(hasRoom ? undefined : 'the disk is nearly full');
    this.hasRoom = hasRoom;
  }

  private say(cause: string | undefined): void {
    this.context.published.alarm(
      'sonar-log',
      'caution',
      cause &&
        `The sonar is shown, but not logged: ${cause}. To log it, make room on the disk, or start a new dive.`,
    );
  }
}
