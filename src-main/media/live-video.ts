import { EventEmitter } from 'node:events';
import type { CameraAddresses } from '@shared/camera/protocol';
import { messageOf } from '@shared/errors';
import { differs, type Context } from '../context/context';
import type { CameraChoice, Equipment } from '../equipment/equipment';
import { namesIn } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import { CameraFeed } from './camera-feed';
import { listDirectShow } from './video/source';

/** Relays the chosen cameras' video to the windows. `camera` events give the Smart Camera to talk to, or none. */
export class LiveVideo extends EventEmitter<{ camera: [CameraAddresses | undefined] }> {
  readonly main: CameraFeed;
  readonly second: CameraFeed;
  private equipment: Equipment | undefined;
  private camera: CameraAddresses | undefined;
  private readonly changes = new SerialQueue();

  constructor(private readonly context: Context) {
    super();
    this.main = new CameraFeed(context, 'video');
    this.second = new CameraFeed(context, 'secondVideo');
    context.settings.on('change', () => void this.update());
  }

  async listCaptureDevices(): Promise<string[]> {
    if (process.platform === 'win32') return listDirectShow(await this.context.ffmpeg());
    return (await namesIn('/dev')).filter((name) => /^video\d+$/.test(name)).map((name) => `/dev/${name}`);
  }

  update(): Promise<void> {
    return this.changes.run(async () => {
      try {
        await this.use(await this.choose());
      } catch (error) {
        await this.use({});
        this.main.publish({ phase: 'failed', problem: messageOf(error) });
      }
    });
  }

  close(): Promise<void> {
    return this.changes.run(async () => {
      await this.use({});
      await this.equipment?.releaseCamera();
    });
  }

  private async choose(): Promise<CameraChoice> {
    const equipment = this.context.equipment();
    if (equipment !== this.equipment) await this.equipment?.releaseCamera();
    this.equipment = equipment;
    return equipment.camera(this.context.settings.current);
  }

  private async use({ camera, source, second }: CameraChoice): Promise<void> {
    if (differs(camera, this.camera)) this.emit('camera', (this.camera = camera));
    await Promise.all([this.main.use(source), this.second.use(second)]);
  }
}
