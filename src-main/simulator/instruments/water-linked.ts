import { DVL_INTERVAL, DVL_NOISE } from '../world/navigation-sensors';
import type { Twin } from './twin';

export const waterLinkedTwin = (): Twin => ({
  speak({ dvl: { locked, velocity, altitude } }) {
    const [vx, vy, vz] = locked ? velocity : [0, 0, 0];
    const report = {
      time: 1000 * DVL_INTERVAL,
      vx,
      vy,
      vz,
      fom: locked ? DVL_NOISE : 2.7,
      altitude: locked ? altitude : -1,
      velocity_valid: locked,
      status: 0,
      format: 'json_v3.3',
      type: 'velocity',
    };
    return new TextEncoder().encode(`${JSON.stringify(report)}\n`);
  },
});
