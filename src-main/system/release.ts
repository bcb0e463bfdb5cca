import { MessageChannel } from 'node:worker_threads';

const { port1: nowhere } = new MessageChannel();
nowhere.close();

/**
 * Frees the whole buffer behind `bytes` now. Left to the collector, megabytes a second cause a full collection about
 * once a second, and each stops the thread for 10 ms or more.
 */
export function release({ buffer }: Uint8Array): void {
  nowhere.postMessage(null, [buffer as ArrayBuffer]);
}
