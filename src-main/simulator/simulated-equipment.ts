import type { Instrument } from '@shared/contract/instruments';
import type { Settings } from '@shared/contract/settings';
import type { Fault } from '@shared/contract/simulator';
import type { ConnectionState } from '@shared/contract/state';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { streamOf, type CameraChoice, type Equipment } from '../equipment/equipment';
import type { Ffmpeg } from '../system/ffmpeg';
import type { SimulatedCameraAddresses } from './camera/simulated-camera';
import { SimulatedDevice } from './simulated-device';
import type { VehicleAddresses } from './vehicle/vehicle-server';
import { createSharedPose } from './world/pose';

/** Answers each of the user's addresses with its own, except for what the command line has named. */
export class SimulatedEquipment implements Equipment {
  readonly teacher = 'simulator';
  private readonly pose = createSharedPose();
  private rov: { vehicle: Vehicle; device: SimulatedDevice<VehicleAddresses> } | undefined;
  private lens: { device: SimulatedDevice<SimulatedCameraAddresses> } | undefined;

  /** `givenCamera` stands in for the simulated one, where the command line has named a camera or a stream. */
  constructor(
    private readonly ffmpeg: () => Promise<Ffmpeg>,
    private readonly givenCamera?: Pick<Equipment, 'camera'>,
  ) {}

  describe(): ConnectionState {
    return { label: 'Simulator', simulated: true };
  }

  objection(): undefined {}

  switchOn(vehicle: Vehicle): void {
    this.rov = { vehicle, device: SimulatedDevice.vehicle({ vehicle, pose: this.pose }) };
  }

  async switchOff(): Promise<void> {
    const { rov } = this;
    this.rov = undefined;
    await rov?.device.stop();
  }

  async port(): Promise<string> {
    return (await this.rov!.device.addresses).port;
  }

  /** A vehicle with no sensors of its own always has its odometry. */
  async odometry({ odometry }: Settings): ReturnType<Equipment['odometry']> {
    const { rov } = this;
    if (!rov || (rov.vehicle.driver !== 'm5' && !odometry.url)) return undefined;
    return { url: (await rov.device.addresses).rosbridge, frames: 'auto' };
  }

  async addressOf({ kind, address, forThisRun }: Instrument): Promise<string | undefined> {
    return forThisRun ? address : (await this.rov?.device.addresses)?.instruments[kind];
  }

  async camera(settings: Settings): Promise<CameraChoice> {
    if (this.givenCamera) return this.givenCamera.camera(settings);
    if (!this.lens) {
      const ffmpeg = this.ffmpeg();
      this.lens = { device: SimulatedDevice.camera(this.pose, ffmpeg) };
      await ffmpeg.catch(async (error: unknown) => {
        await this.releaseCamera();
        throw error;
      });
    }
    const { rearVideo, ...camera } = await this.lens.device.addresses;
    const { quickPath } = settings.video;
    const second = { kind: 'stream', url: rearVideo, quickPath } as const;
    return {
      camera,
      source: streamOf(camera, settings.video),
      ...(settings.secondVideo.source !== 'none' && { second }),
    };
  }

  async releaseCamera(): Promise<void> {
    const { lens } = this;
    this.lens = undefined;
    await lens?.device.stop();
  }

  setFaults(faults: readonly Fault[]): void {
    for (const part of [this.rov, this.lens]) part?.device.setFaults(faults);
  }
}
