import type { Reading } from '@shared/navigation/report';

/** An open connection that carries bytes. */
export interface Port {
  /** Drops the bytes when the last ones have not gone yet: thrust that queues up would arrive late. */
  write(bytes: Uint8Array): void;
  /** Only rosbridge has this. Sends whatever the backlog, and resolves with whether the far end worked through it. */
  deliver?(bytes: Uint8Array): Promise<boolean>;
  /** Sends what has been written, then closes. It never rejects. */
  close(): Promise<void>;
}

/** Whether something on a ROS vehicle listens to every thruster's topic. */
export type Listeners = { state: 'all' | 'unknown' } | { state: 'missing' | 'unchecked'; advice: string };

export interface PortListener {
  data(bytes: Uint8Array): void;
  /** Only rosbridge has these two. */
  odometry?(reading: Reading): void;
  listeners?(listeners: Listeners): void;
  /** The connection has gone by itself. */
  closed(cause: string): void;
}

/** Rejects with a `UserError` that names the cause and the remedy. */
export type PortOpener = (listener: PortListener) => Promise<Port>;

export const MAX_BACKLOG = 256;
export const CONNECT_TIMEOUT_MS = 3000;
export const CLOSE_TIMEOUT_MS = 500;
