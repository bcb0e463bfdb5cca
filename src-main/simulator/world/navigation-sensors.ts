import { nmeaSentence } from '@shared/protocol/nmea';
import type { Random } from '@shared/maths/random';
import type { Vector3 } from '@shared/maths/rotation';
import { round } from '@shared/maths/scalar';
import { toOdometry, type Odometry } from '@shared/navigation/odometry';
import { ROWE_INVALID } from '@shared/navigation/rowe';
import type { Hull } from './hull';

export const DVL_INTERVAL = 0.125;
export const DVL_NOISE = 0.005;
/** A DVL's speed of sound is never quite right. */
const DVL_SCALE = 1.005;
const ODOMETRY_NOISE = { position: 0.02, velocity: 0.01, rate: 0.005 };

export interface DvlPing {
  locked: boolean;
  velocity: number[];
  altitude: number;
}

/** What a DVL and a ROS navigation filter at the centre of gravity would say, each in its own protocol. */
export class NavigationSensors {
  private pings = 0;

  constructor(
    private readonly hull: Hull,
    private readonly random: Random,
  ) {}

  get odometryInterval(): number {
    return this.hull.vehicle.plant.ideal_sensors ? 0.01 : 0.04;
  }

  odometry(): Odometry {
    const { dynamics, sensed, vehicle, time } = this.hull;
    const ideal = vehicle.plant.ideal_sensors;
    const noisy = (values: Vector3, deviation: number) => (ideal ? values : this.noisy(values, deviation));
    const [north, east, depth] = noisy(dynamics.position, ODOMETRY_NOISE.position);
    return toOdometry(
      {
        attitude: ideal ? dynamics.attitude : sensed.attitude,
        depth: ideal ? depth : sensed.depth,
        position: [north, east],
        velocity: noisy(dynamics.velocity, ODOMETRY_NOISE.velocity),
        rates: noisy(dynamics.rates, ODOMETRY_NOISE.rate),
      },
      time,
    );
  }

  /** One ping, and the Rowe sentence for it. */
  ping(): { dvl: DvlPing; rowe: string } {
    const { dynamics, faults, time } = this.hull;
    const locked = !faults.has('noBottomLock');
    const velocity = this.noisy(dynamics.velocity, DVL_NOISE).map((speed) => round(speed * DVL_SCALE, 4));
    const altitude = round(dynamics.seabed - dynamics.position[2] + this.random.gaussian(0.005), 3);
    const millimetres = locked
      ? [...velocity, altitude].map((value) => Math.round(1000 * value))
      : [ROWE_INVALID, ROWE_INVALID, ROWE_INVALID, 0];
    const body = `PRTI01,${Math.round(100 * time)},${++this.pings},1400,${millimetres.join()},,,,,${locked ? '0000' : '0004'}`;
    return { dvl: { locked, velocity, altitude }, rowe: nmeaSentence(body) };
  }

  private noisy(values: Vector3, deviation: number): Vector3 {
    return values.map((value) => value + this.random.gaussian(deviation)) as Vector3;
  }
}
