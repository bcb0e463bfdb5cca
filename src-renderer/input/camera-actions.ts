import { matchControls, splitKey, type CameraControl } from '@shared/camera/controls';
import type { CameraValue, STANDARD_COMMANDS } from '@shared/camera/protocol';
import { act } from '../station/connection';
import { useStation } from '../station/store';

export const VIEW_CONTROLS = ['zoom', 'pan', 'tilt'] as const;

export const commandCamera = (
  command: (typeof STANDARD_COMMANDS)[number],
  key: string,
  value?: CameraValue,
): Promise<boolean> => act({ type: 'camera', command, ...splitKey(key), value });

/** The camera's own name for one of our controls, and its value, if it is connected and has it. */
export function control(name: CameraControl): { key: string; value: number } | undefined {
  const { camera, settings } = useStation.getState();
  const key = camera?.connected ? matchControls(camera.parameters, settings.camera.matches)[name] : undefined;
  return key === undefined ? undefined : { key, value: Number(camera!.parameters[key]) };
}

export const hasSmartCamera = (): boolean => useStation.getState().camera !== null;

/** The camera pans only inside a zoomed picture. */
export const canPan = (): boolean => (control('zoom')?.value ?? 1) > 1;

export function setCamera(name: CameraControl, value: number): void {
  const found = control(name);
  if (found) void commandCamera('set', found.key, value);
}

export function nudgeCamera(name: CameraControl, by: number): void {
  const found = control(name);
  if (found && (name !== 'pan' || canPan())) void commandCamera('increment', found.key, by);
}

export function centreCamera(): void {
  for (const name of VIEW_CONTROLS) {
    const found = control(name);
    if (found) void commandCamera('reset', found.key);
  }
}
