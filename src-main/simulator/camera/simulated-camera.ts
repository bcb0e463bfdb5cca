import type { CameraAddresses } from '@shared/camera/protocol';
import type { Fault } from '@shared/contract/simulator';
import type { Vector3 } from '@shared/maths/rotation';
import { lagShare } from '@shared/maths/scalar';
import { monotonic } from '../../system/clock';
import type { Ffmpeg } from '../../system/ffmpeg';
import { readPose, type SharedPose } from '../world/pose';
import { ControlServer } from './control-server';
import { CameraMedia } from './media';
import { CameraParameters } from './parameters';
import type { FrameSize, Scene } from './scene';
import { FRAME_RATE, SIZES } from './size-ladder';
import { Stream } from './stream';

const DRIVE_TEMP_C = { usual: 41, overheated: 76 };
const WARMING_TIME = 5;

export type SimulatedCameraAddresses = CameraAddresses & { rearVideo: string };

/** A Smart Camera with its controls, its two streams and its storage, and a plain camera that looks astern. */
export class SimulatedCamera {
  private readonly parameters = new CameraParameters();
  private readonly media: CameraMedia;
  private readonly streams: [usual: Stream, full: Stream, rear: Stream];
  private readonly control: ControlServer;
  private readonly startedAt = monotonic();
  private faults: readonly Fault[] = [];
  private driveTempC = DRIVE_TEMP_C.usual;
  /** This moment's frame, which a stream and a recording of one size share. */
  private drawn: { size: FrameSize; frame: Uint8Array } | undefined;

  constructor(
    private readonly scene: Scene,
    private readonly pose: SharedPose,
    ffmpeg: Ffmpeg,
  ) {
    this.media = new CameraMedia(ffmpeg, (size) => this.draw(size));
    this.streams = [new Stream(ffmpeg, 1), new Stream(ffmpeg, 0), new Stream(ffmpeg, SIZES.length - 1)];
    this.control = new ControlServer({
      parameters: this.parameters,
      media: this.media,
      driveTempC: () => this.driveTempC,
    });
  }

  get encoderPids(): number[] {
    return this.streams.flatMap(({ pid }) => pid ?? []);
  }

  async listen(): Promise<SimulatedCameraAddresses> {
    const [usual, full, rear] = this.streams;
    const [control, video, fullVideo, rearVideo] = await Promise.all([
      this.control.listen(),
      usual.server.listen(),
      full.server.listen(),
      rear.server.listen(),
    ]);
    setImmediate(() => {
      usual.warmUp();
      this.tick();
    });
    return { control, web: `http://${control}`, video, fullVideo, rearVideo };
  }

  setFaults(faults: readonly Fault[]): void {
    this.faults = faults;
    for (const server of [this.control, ...this.streams.map((stream) => stream.server)])
      server.setOffline(faults.includes('cameraDropout'));
  }

  async close(): Promise<void> {
    await Promise.all([this.media.close(), ...this.streams.map((stream) => stream.close())]);
  }

  private draw(size: FrameSize): Uint8Array {
    const { view } = this.parameters;
    const pose = readPose(this.pose);
    if (view.stabilization) pose.attitude = [0, 0, pose.attitude[2]];
    if (this.drawn?.size !== size)
      this.drawn = { size, frame: this.scene.render(size, pose, view, monotonic() - this.startedAt) };
    return this.drawn.frame;
  }

  private drawAstern(size: FrameSize): Uint8Array {
    const {
      attitude: [roll, pitch, yaw],
      ...pose
    } = readPose(this.pose);
    const attitude: Vector3 = [-roll, -pitch, yaw + Math.PI];
    return this.scene.render(
      size,
      { ...pose, attitude, tilt: 0 },
      new CameraParameters().view,
      monotonic() - this.startedAt,
    );
  }

  private tick(): void {
    const elapsed = monotonic() - this.startedAt;
    setTimeout(
      () => this.tick(),
      (1000 * (Math.round(elapsed * FRAME_RATE) + 1)) / FRAME_RATE - 1000 * elapsed,
    );
    const settled = DRIVE_TEMP_C[this.faults.includes('cameraOverheat') ? 'overheated' : 'usual'];
    this.driveTempC += (settled - this.driveTempC) * lagShare(1 / FRAME_RATE, WARMING_TIME);
    this.drawn = undefined;
    const timeMs = (1000 * Math.round(elapsed * FRAME_RATE)) / FRAME_RATE;
    const [usual, full, rear] = this.streams;
    for (const stream of [usual, full]) stream.feed((size) => this.draw(size), timeMs);
    rear.feed((size) => this.drawAstern(size), timeMs);
    this.media.feed();
  }
}
