import { EventEmitter } from 'node:events';
import type { CameraAddresses } from '@shared/camera/protocol';
import type { StationEvent } from '@shared/contract/channel';
import type { Fault } from '@shared/contract/simulator';
import { messageOf } from '@shared/errors';
import { cameraAddresses } from '../camera/addresses';
import type { SharedPose } from '../simulator/pose';
import { SimulatedDevice } from '../simulator/simulator';
import { SerialQueue } from '../system/serial-queue';
import type { VideoTag } from '../video/flv';
import { Relay } from '../video/relay';
import type { VideoSource } from '../video/source';
import { differs, type Context } from './context';

interface PictureEvents {
  /** The Smart Camera to talk to, or none. */
  camera: [CameraAddresses | undefined];
  tag: [VideoTag];
  gap: [];
}

/** Chooses the camera, real or simulated, and relays its video to the windows. */
export class Picture extends EventEmitter<PictureEvents> {
  private relay: Relay | undefined;
  private simulator: SimulatedDevice<CameraAddresses> | undefined;
  private inUse: { source?: VideoSource; camera?: CameraAddresses; ffmpegPath?: string } = {};
  private config: StationEvent | undefined;
  private readonly changes = new SerialQueue();

  constructor(
    private readonly context: Context,
    private readonly pose: SharedPose,
  ) {
    super();
    context.settings.on('change', () => void this.update());
    context.clients.on('joined', (client) => this.config && client.send(this.config));
  }

  update(): Promise<void> {
    return this.changes.run(async () => {
      try {
        await this.use(await this.choose());
      } catch (error) {
        await this.use({});
        this.context.board.set({ video: { phase: 'failed', problem: messageOf(error) } });
      }
    });
  }

  transcode(): void {
    this.relay?.startTranscoding();
  }

  setFaults(faults: Fault[]): void {
    this.simulator?.setFaults(faults);
  }

  close(): Promise<void> {
    return this.changes.run(async () => {
      await this.use({});
      await this.simulator?.stop();
    });
  }

  /** The simulator brings its own camera, unless the command line names another. */
  private async choose(): Promise<typeof this.inUse> {
    const { options, settings } = this.context;
    const {
      video,
      camera: { address },
      connection,
    } = settings.current;
    const { ffmpegPath, quickPath } = video;
    const simulated = connection.kind === 'simulator' && !options.overrides?.video;
    if (!simulated || ffmpegPath !== this.inUse.ffmpegPath) {
      await this.simulator?.stop();
      this.simulator = undefined;
    }
    if (simulated)
      this.simulator ??= new SimulatedDevice('camera', {
        pose: this.pose,
        ffmpeg: await this.context.ffmpeg(),
      });

    const controlled = video.source === 'smartCamera' || options.overrides?.camera;
    const camera = (await this.simulator?.addresses) ?? (controlled ? cameraAddresses(address) : undefined);
    if (camera && (simulated || video.source === 'smartCamera')) {
      return {
        camera,
        ffmpegPath,
        source: { kind: 'rtsp', url: video.fullResolution ? camera.fullVideo : camera.video, quickPath },
      };
    }
    if (video.source === 'rtsp')
      return { camera, ffmpegPath, source: { kind: 'rtsp', url: video.url, quickPath } };
    return {
      camera,
      ffmpegPath,
      source: video.source === 'capture' ? { kind: 'capture', device: video.device } : undefined,
    };
  }

  private async use(choice: typeof this.inUse): Promise<void> {
    const { board, clients } = this.context;
    const before = this.inUse;
    this.inUse = choice;
    if (differs(choice.camera, before.camera)) this.emit('camera', choice.camera);
    if (choice.source && !differs([choice.source, choice.ffmpegPath], [before.source, before.ffmpegPath]))
      return;

    await this.relay?.stop();
    this.config = undefined;
    this.relay = choice.source && new Relay(choice.source, () => this.context.ffmpeg());
    board.set({ video: { phase: this.relay ? 'connecting' : 'off' } });
    this.relay
      ?.on('state', (video) => board.set({ video }))
      .on('gap', () => this.emit('gap'))
      .on('config', (tag, codec) => {
        clients.broadcast((this.config = { type: 'videoConfig', codec, bytes: tag.data }));
        this.emit('tag', tag);
      })
      .on('frame', (tag) => {
        clients.broadcast({ type: 'videoFrame', key: tag.kind === 'key', bytes: tag.data, skipped: 0 });
        this.emit('tag', tag);
      });
  }
}
