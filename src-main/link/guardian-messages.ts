import type { VehiclePort } from '../ports/open-port';

/** The first line that a guardian reads. It does not come as arguments, since an address may hold a password. */
export interface GuardianOrders {
  port: VehiclePort;
  stopBytes: number[];
  stationPid: number;
  notePath: string;
}

/** Each later line is a heartbeat. `unconfirmed`: it is disarmed, but has not been heard to stop. */
export type Peril = 'armed' | 'unconfirmed' | 'stopped';

/** What a guardian leaves for the next start. */
export interface GuardianNote {
  version: 1;
  at: string;
  cause: 'died' | 'hung';
  stopped: boolean;
}
