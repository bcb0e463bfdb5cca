import { open, type FileHandle } from 'node:fs/promises';
import { SOUND_RATE } from '@shared/contract/sound';
import { SerialQueue } from '../../system/serial-queue';
import type { PlacedSound } from './sound';

/** A WAV header with the greatest length, so that the file plays however it is cut short. */
function header(): Buffer {
  const bytes = Buffer.from('RIFF....WAVEfmt ....................data....');
  for (const [at, value] of [
    [4, 0xffffffff],
    [16, 16],
    // Plain samples in one channel; the rates; two bytes of sixteen bits.
    [20, 0x10001],
    [24, SOUND_RATE],
    [28, 2 * SOUND_RATE],
    [32, 0x100002],
    [40, 0xffffffff],
  ] as const)
    bytes.writeUInt32LE(value, at);
  return bytes;
}
const HEADER = header();

/** One source's sound beside a recording. Each piece is written at its own time, so whatever is missing is silence. */
export class SoundFile {
  private readonly writes = new SerialQueue();
  private readonly file: Promise<FileHandle>;

  /** `startedAt` is the monotonic time of the recording's first frame. */
  constructor(
    path: string,
    private readonly startedAt: number,
  ) {
    this.file = open(path, 'w');
    this.write(HEADER, 0);
  }

  add({ at, samples }: PlacedSound): void {
    const from = at - Math.round(this.startedAt * SOUND_RATE);
    const { buffer, byteOffset, byteLength } = samples.subarray(Math.max(0, -from));
    if (byteLength > 0)
      this.write(new Uint8Array(buffer, byteOffset, byteLength), HEADER.length + 2 * Math.max(0, from));
  }

  close(): Promise<void> {
    return this.writes.run(async () => (await this.file).close()).catch(() => {});
  }

  /** A failure here must not stop the picture, and a full disk has its own alarm. */
  private write(bytes: Uint8Array, position: number): void {
    this.writes.run(async () => (await this.file).write(bytes, 0, bytes.length, position)).catch(() => {});
  }
}
