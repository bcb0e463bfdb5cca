import { driveTemperature } from '@shared/camera/controls';
import type { CameraAddresses, CameraValue } from '@shared/camera/protocol';
import type { CameraState } from '@shared/camera/state';
import type { Asked } from '@shared/contract/commands';
import { messageOf, UserError } from '@shared/errors';
import { differs, type Context } from '../context/context';
import type { Gallery } from '../media/gallery';
import type { LiveVideo } from '../media/live-video';
import { monotonic } from '../system/clock';
import { SerialQueue } from '../system/serial-queue';
import { CameraClient } from './client';
import { download, localName, NotFetched, ownUrl } from './download';

/** The camera's drive turns read-only above 70 °C. */
const DRIVE_C = { caution: 58, alarm: 64 };
const TIME_IN_AIR = 600;
const WET_DEPTH = 0.1;
const MAX_UNFETCHED = 100;
/** A snapshot that has had no answer in so many seconds has been lost, and must not be given the next one's. */
const SNAPSHOT_PATIENCE = 5;
const NO_ADDRESS =
  "The camera gave no address for its recording. Download it from the camera's own page before you switch off.";

type Taker = (name: string) => unknown;

/** The Smart Camera: its controls, its health, and fetching what it captures. */
export class SmartCamera {
  private client: CameraClient | undefined;
  private readonly unfetched = new Map<string, { url: URL; taker?: Taker }>();
  /** Snapshots that have been asked for. The camera's answers do not say which is which, but come in order. */
  private triggers: { at: number; taker: Taker }[] = [];
  /** Recordings that have been stopped, and for which the camera has given no address. */
  private awaited: string[] = [];
  private readonly downloads = new SerialQueue();
  private wetAt = monotonic();

  constructor(
    private readonly context: Context,
    video: LiveVideo,
    private readonly gallery: Gallery,
  ) {
    video.on('camera', (addresses) => this.use(addresses));
  }

  setPowerMode(mode: Asked<'cameraPowerMode'>['mode']): void {
    this.connected.send('hardware', { command: 'power-mode', value: mode });
    this.update({ restartNeeded: true });
  }

  /** `taker` is given the name of its file, once that is on this computer. */
  snapshot(location?: string, taker: Taker = this.gallery.expectStill()): void {
    this.connected.send('capture_snapshot', { command: 'trigger', location });
    this.triggers.push({ at: monotonic(), taker });
  }

  record({ command, stream, file_format, resolution, location }: Asked<'cameraRecord'>): void {
    // A recording must be stopped under the stream that started it.
    const started = this.context.published.state.camera?.recordingStream;
    this.connected.send(
      'record',
      command === 'start'
        ? { command, stream, file_format, resolution, location }
        : { command, stream: started || stream },
    );
    if (command === 'stop' && started !== undefined && this.awaited.length < MAX_UNFETCHED)
      this.awaited.push(`the recording that ended at ${new Date().toTimeString().slice(0, 8)}`);
    this.update({ recordingStream: command === 'start' ? (stream ?? '') : undefined });
  }

  fetchAll(): void {
    for (const href of this.unfetched.keys()) this.fetch(href);
    if (this.awaited.length > 0) this.context.published.notice(NO_ADDRESS);
  }

  async close(): Promise<void> {
    this.use(undefined);
    await this.downloads.idle();
  }

  get connected(): CameraClient {
    if (!this.client) throw new UserError('No Smart Camera is chosen. Choose it in Setup.');
    return this.client;
  }

  private use(addresses: CameraAddresses | undefined): void {
    this.client?.close();
    this.unfetched.clear();
    this.awaited = [];
    this.triggers = [];
    this.client = addresses && new CameraClient(addresses.control);
    this.client
      ?.on('report', (report) => this.update(report))
      .on('restarted', () => this.restarted())
      .on('media', (topic, reply) => this.captured(topic, reply));
    const fresh = {
      connected: false,
      parameters: {},
      restartNeeded: false,
      unfetched: [],
      ignoredMessages: 0,
    };
    this.context.published.set({
      camera: addresses ? { address: addresses.control, webUrl: addresses.web, ...fresh } : null,
    });
    this.checkHeat();
  }

  private restarted(): void {
    const { published } = this.context;
    const running =
      published.state.camera?.recordingStream === undefined ? [] : ['the recording that it was making'];
    const lost = [...this.awaited.splice(0), ...running];
    if (lost.length > 0)
      published.raise(
        'camera-media',
        'caution',
        `The camera has restarted. Look on its own page for what may be lost: ${lost.join(', ')}.`,
      );
    this.update({ recordingStream: undefined, restartNeeded: false });
    for (const href of this.unfetched.keys()) this.fetch(href);
  }

  private update(change: Partial<CameraState>): void {
    const { published } = this.context;
    const camera = published.state.camera && {
      ...published.state.camera,
      ...change,
      unfetched: [...[...this.unfetched.values()].map(({ url }) => localName(url)), ...this.awaited],
    };
    if (differs(camera, published.state.camera)) published.set({ camera });
    this.checkHeat();
  }

  private checkHeat(): void {
    const { published } = this.context;
    const { camera } = published.state;
    const heat = (camera?.connected && driveTemperature(camera.diagnostics?.values ?? {})) || 0;
    const hot =
      heat >= DRIVE_C.caution &&
      `The camera's drive is above ${heat >= DRIVE_C.alarm ? DRIVE_C.alarm : DRIVE_C.caution} °C, and stops working at 70 °C. Cool it in water, or switch it off.`;
    published.alarm('camera-heat', heat >= DRIVE_C.alarm ? 'alarm' : 'caution', hot);
    if (!camera?.connected || published.read('depth') > WET_DEPTH) this.wetAt = monotonic();
    published.alarm(
      'camera-air',
      'caution',
      monotonic() - this.wetAt > TIME_IN_AIR &&
        'The camera has been on for ten minutes without diving. If it is in air it may overheat: put it in water, or switch it off.',
    );
  }

  /** The shape of these replies is not published, so the address is looked for anywhere in them. */
  private captured(topic: string, reply: Map<string, CameraValue>): void {
    const { published } = this.context;
    const texts = [...reply.values()].map(String);
    const address = texts.map((text) => /\b[a-z]+:\/\/[^\s"']+/i.exec(text)?.[0]).find(Boolean);
    this.triggers = this.triggers.filter(({ at }) => monotonic() - at < SNAPSHOT_PATIENCE);
    const isAnswer =
      topic === 'capture_snapshot' && (address ?? (reply.has('error') || reply.has('location')));
    const taker = isAnswer && !this.unfetched.has(address ?? '') ? this.triggers.shift()?.taker : undefined;
    if (reply.has('error')) {
      // A refused stop may leave a recording on the camera, so what is awaited stays so.
      if (topic === 'record') this.update({ recordingStream: undefined });
      return published.raise(
        'camera-media',
        'caution',
        `The camera could not capture: ${String(reply.get('error'))}. Try again, or capture on this computer.`,
      );
    }
    // Fetching a recording that has only just begun would delete it.
    if (topic === 'record' && published.state.camera?.recordingStream !== undefined) return;
    if (!address && topic === 'record' && this.awaited.length > 0) return published.notice(NO_ADDRESS);
    if (!address)
      return reply.has('location')
        ? published.notice(
            `Saved on the camera at ${String(reply.get('location'))}. It gave no address to fetch it from.`,
          )
        : undefined;
    try {
      const url = ownUrl(address, published.state.camera!.address);
      if (this.unfetched.has(url.href) || this.unfetched.size >= MAX_UNFETCHED) return;
      this.unfetched.set(url.href, { url, taker });
      if (topic === 'record') this.awaited.pop();
      this.update({});
      this.fetch(url.href);
    } catch (error) {
      this.missed(error);
    }
  }

  private missed(error: unknown): void {
    const advice = "Look for it on the camera's own page before you switch off.";
    this.context.published.raise('camera-media', 'caution', `${messageOf(error)} ${advice}`);
  }

  private fetch(href: string): void {
    const { longWork } = this.context;
    void this.downloads.run(async () => {
      const { url, taker } = this.unfetched.get(href) ?? {};
      if (!url) return;
      await longWork.run(`Fetching ${localName(url)}`, async ({ signal, progress }) => {
        try {
          const name = await download(url, this.gallery.folder, { signal, progress });
          this.unfetched.delete(href);
          await Promise.all([taker?.(name), this.gallery.added(name)]);
        } catch (error) {
          if (!(error instanceof NotFetched)) this.unfetched.delete(href);
          this.missed(error);
          await this.gallery.list();
        }
      });
      this.update({});
    });
  }
}
