import type { Vector3 } from '@shared/maths/rotation';

/** Where the camera is, and how the vehicle lights and tilts it. */
export interface Pose {
  position: Vector3;
  attitude: Vector3;
  lights: number;
  tilt: number;
}

/** Memory that the vehicle's thread writes and the camera's thread reads. A torn read is a millimetre's error. */
export type SharedPose = Float64Array;

export const createSharedPose = (): SharedPose => new Float64Array(new SharedArrayBuffer(8 * 8));

export function writePose(shared: SharedPose, { position, attitude, lights, tilt }: Pose): void {
  shared.set([...position, ...attitude, lights, tilt]);
}

export function readPose(shared: SharedPose): Pose {
  return {
    position: [...shared.subarray(0, 3)] as Vector3,
    attitude: [...shared.subarray(3, 6)] as Vector3,
    lights: shared[6]!,
    tilt: shared[7]!,
  };
}
