import { createReadStream } from 'node:fs';
import type { Socket } from 'node:net';
import { text } from 'node:stream/consumers';

const UID_COLUMN = 7;

const onLoopback = (port = 0) => `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;

/** Whether the far end of a connection from 127.0.0.1 is this user's. Only Linux says; elsewhere it is taken to be. */
export async function isOwnUser({ remotePort, localPort }: Socket): Promise<boolean> {
  if (process.platform !== 'linux') return true;
  // The kernel gives it a page at a time, and an older Node's `readFile` stops after the first.
  const table = await text(createReadStream('/proc/net/tcp')).catch(() => '');
  if (!table.includes('\n ')) return true;
  const ends = ` ${onLoopback(remotePort)} ${onLoopback(localPort)} `;
  const row = table.split('\n').find((line) => line.includes(ends));
  return row?.trim().split(/\s+/)[UID_COLUMN] === String(process.geteuid?.());
}
