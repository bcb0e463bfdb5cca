import type { FileHandle } from 'node:fs/promises';
import { get, type IncomingMessage } from 'node:http';
import { extname, join } from 'node:path';
import { toHex } from '@shared/bytes';
import { UserError } from '@shared/errors';
import { DISK_RESERVE_BYTES, PARTIAL } from '../media/files/media-folder';
import { causeOf, createNew, freeBytes, moveToNew, safeFileName } from '../system/files';
import { networkCause, parseEndpoint } from '../system/network';
import type { Work } from '../system/work';

const STALL_MS = 15_000;
const SIGNATURES: Record<string, { starts: string; ends?: string }> = {
  '.jpg': { starts: 'ffd8', ends: 'ffd9' },
  '.jpeg': { starts: 'ffd8', ends: 'ffd9' },
  '.png': { starts: '89504e47' },
  '.mkv': { starts: '1a45dfa3' },
  '.mp4': { starts: '' },
};

/** The download never began, so the camera still has the file. */
export class NotFetched extends UserError {}

/** The download address in a reply, if it is on the camera's own host. */
export function ownUrl(text: string, cameraAddress: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    url?.protocol === 'http:' &&
    url.hostname.replace(/^\[|\]$/g, '') === parseEndpoint(cameraAddress).host.toLowerCase()
  )
    return url;
  throw new UserError(
    `The camera offered a file at ${url?.host ?? 'no valid address'}, which is not its own address. It was not fetched.`,
  );
}

/** A name that stays in the media folder, and that the system would never run. */
export function localName({ pathname }: URL): string {
  let name = pathname;
  try {
    name = decodeURIComponent(pathname);
  } catch {
    // It is used as it stands.
  }
  name = safeFileName(name, 'camera-file');
  return extname(name).toLowerCase() in SIGNATURES ? name : `${name}.bin`;
}

/**
 * Streams a file from the camera to `folder`, and returns its name there. The camera deletes its copy, so whatever
 * arrives is kept, under a name that says so if it is not whole.
 */
export async function download(url: URL, folder: string, { signal, progress }: Work): Promise<string> {
  const name = localName(url);
  if ((await freeBytes(folder)) < DISK_RESERVE_BYTES)
    throw new NotFetched(`${name} is still on the camera: this computer's disk is nearly full.`);
  const response = await request(url, name, signal);
  const partial = await createNew(folder, name.replace(/\.\w+$/, `${PARTIAL}$&`));
  const fault = await receive(response, partial.file, extname(name).toLowerCase(), progress)
    .catch((error: unknown) => (signal.aborted ? 'it was cancelled' : causeOf(error)))
    .finally(() => partial.file.sync().finally(() => partial.file.close()));
  if (fault)
    throw new UserError(`${name} did not arrive whole (${fault}). What arrived is kept as ${partial.name}.`);
  return moveToNew(join(folder, partial.name), folder, name);
}

function request(url: URL, name: string, signal: AbortSignal): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const outgoing = get(url, { signal, timeout: STALL_MS, agent: false }, (response) => {
      if (response.statusCode === 200) return resolve(response.on('error', () => {}));
      response.destroy();
      reject(
        new (response.statusCode === 404 ? UserError : NotFetched)(
          `The camera would not send ${name} (HTTP ${response.statusCode}).`,
        ),
      );
    });
    outgoing.on('timeout', () => outgoing.destroy(new Error('it stopped sending')));
    outgoing.on('error', (error) =>
      reject(new NotFetched(`${name} is still on the camera: ${networkCause(error)}.`)),
    );
  });
}

/** Returns what is wrong with the file, if anything. */
async function receive(
  response: IncomingMessage,
  file: FileHandle,
  extension: string,
  progress: (share: number) => void,
): Promise<string | undefined> {
  const expected = Number(response.headers['content-length']);
  let received = 0;
  let head = '';
  let tail = '';
  const keep = async (chunk: Buffer) => {
    await file.appendFile(chunk);
    head = (head + toHex(chunk.subarray(0, 4))).slice(0, 8);
    tail = (tail + toHex(chunk.subarray(-64))).slice(-128);
    progress((received += chunk.length) / expected);
  };
  try {
    for await (const chunk of response) await keep(chunk as Buffer);
  } finally {
    // A stream that fails keeps what it had buffered, and no longer hands it out by itself.
    for (let chunk; (chunk = response.read() as Buffer | null);) await keep(chunk);
  }
  const { starts = '', ends = '' } = SIGNATURES[extension] ?? {};
  if (received === 0 || received < expected) return `${received} of ${expected} bytes`;
  return head.startsWith(starts) && tail.includes(ends) ? undefined : `it is not a whole ${extension} file`;
}
