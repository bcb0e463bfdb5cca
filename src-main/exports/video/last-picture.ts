import { open, type FileHandle } from 'node:fs/promises';

// Matroska, as ffmpeg writes it: the picture is track 1, and times are milliseconds. ffmpeg itself would read a file
// that has lost its index from the start.

const CLUSTER = Buffer.from('1f43b675', 'hex');
const ID = { checksum: 0xbf, timestamp: 0xe7, simpleBlock: 0xa3, group: 0xa0, block: 0xa1 };
const FIRST_TRACK = 0x81;
const STEP_BYTES = 1 << 20;
/** ffmpeg ends a cluster once it has 5 MB. */
const MAX_CLUSTER_BYTES = 8 << 20;

/** Where an element's content begins and ends, from the size that is written at `at`. */
function contentAt(bytes: Buffer, at: number): { start: number; end: number } {
  const width = Math.clz32(bytes[at] ?? 0) - 23;
  const size = bytes
    .subarray(at + 1, at + width)
    .reduce((total, byte) => 256 * total + byte, (bytes[at] ?? 0) & (0xff >> width));
  return { start: at + width, end: width > 8 ? Infinity : at + width + size };
}

/** The latest whole picture of the cluster with which `bytes` begin. */
function latestIn(bytes: Buffer): number | undefined {
  let base: number | undefined;
  let latest: number | undefined;
  for (let at = contentAt(bytes, CLUSTER.length).start; at < bytes.length;) {
    const id = bytes[at]!;
    const { start, end } = contentAt(bytes, at + 1);
    if (id < 0x80 || end > bytes.length || end === start) break;
    if (id === ID.timestamp && end - start <= 6) base = bytes.readUIntBE(start, end - start);
    else if (base === undefined && id !== ID.checksum) break;
    else if ((id === ID.simpleBlock || id === ID.block) && bytes[start] === FIRST_TRACK && end - start > 3)
      latest = Math.max(latest ?? 0, (base! + bytes.readInt16BE(start + 1)) / 1000);
    at = id === ID.group ? start : end;
  }
  return latest;
}

async function read(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** The time of a recording's last picture, whatever its header claims. It reads back from the end only as far as that. */
export async function lastPictureTime(path: string): Promise<number | undefined> {
  const file = await open(path);
  try {
    let { size: limit } = await file.stat();
    for (let end = limit; end > 0; end -= STEP_BYTES) {
      const from = Math.max(0, end - STEP_BYTES);
      const bytes = await read(file, from, end - from + CLUSTER.length - 1);
      for (let at = bytes.length; at > 0 && (at = bytes.lastIndexOf(CLUSTER, at - 1)) >= 0;) {
        const latest = latestIn(await read(file, from + at, Math.min(MAX_CLUSTER_BYTES, limit - from - at)));
        if (latest !== undefined) return latest;
        limit = from + at;
      }
    }
    return undefined;
  } finally {
    await file.close();
  }
}
