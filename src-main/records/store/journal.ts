import { closeSync, constants, existsSync, fstatSync, fsyncSync, ftruncateSync, mkdirSync } from 'node:fs';
import { openSync, readFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import CRC32 from 'crc-32';
import { UserError } from '@shared/errors';
import { causeOf, isMissing } from '../../system/files';

// Entries that are only ever added, a line each: a CRC, the entry's number, and its JSON. There are two copies, and
// each is flushed before the other is touched, so no power cut can spoil both. Line 0 says how many entries there are
// at least, which is how a copy that has been cut is told from one that is whole.

export const RECORDS_VERSION = 1;
const COPIES = ['journal-a.txt', 'journal-b.txt'];
const LINE_FEED = 10;

const crcOf = (bytes: Uint8Array) => (CRC32.buf(bytes) >>> 0).toString(16).padStart(8, '0');

function lineOf(number: number, value: unknown): Buffer {
  const text = Buffer.from(`${number} ${JSON.stringify(value)}`);
  return Buffer.concat([Buffer.from(`${crcOf(text)} `), text, Buffer.of(LINE_FEED)]);
}

interface Head {
  version: number;
  entries: string;
}

/** Always of one length, since it is written over in place. */
const headOf = (entries: number) =>
  lineOf(0, {
    format: 'leadline-records',
    version: RECORDS_VERSION,
    entries: String(entries).padStart(12, '0'),
  });
const HEAD_BYTES = headOf(0).length;

const valueOf = (line: Buffer): unknown => JSON.parse(line.toString('utf8', line.indexOf(' ', 9)));

class Copy {
  /** Its sound lines, by their numbers. */
  readonly lines = new Map<number, Buffer>();
  readonly size: number;
  /** What the other copy has, and this one lacks. */
  owed: Buffer[] = [];
  private handle: number | undefined;

  constructor(private readonly path: string) {
    let bytes = Buffer.of();
    try {
      bytes = readFileSync(path);
    } catch (error) {
      if (!isMissing(error) && !/not a folder/.test(causeOf(error)))
        throw new UserError(`Cannot read ${path}: ${causeOf(error)}.`);
    }
    this.size = bytes.length;
    for (let at = 0, end; (end = bytes.indexOf(LINE_FEED, at)) >= 0; at = end + 1)
      if (bytes.toString('latin1', at, at + 8) === crcOf(bytes.subarray(at + 9, end)))
        this.lines.set(parseInt(bytes.toString('latin1', at + 9, at + 24)), bytes.subarray(at, end + 1));
  }

  get head(): Head | undefined {
    return this.lines.has(0) ? (valueOf(this.lines.get(0)!) as Head) : undefined;
  }

  /** Returns its length before. If the disk refuses the lines, it has that length still. */
  append(lines: Buffer[]): number {
    const length = fstatSync(this.handle!).size;
    try {
      this.write(Buffer.concat(lines), length);
      fsyncSync(this.handle!);
    } catch (error) {
      this.cut(length);
      throw error;
    }
    return length;
  }

  /** Makes it whole, with that many entries. Nothing that it holds is destroyed, beyond a head that was damaged. */
  prepare(entries: number): void {
    if (this.handle !== undefined) return;
    mkdirSync(dirname(this.path), { recursive: true });
    this.handle = openSync(this.path, constants.O_RDWR | constants.O_CREAT);
    try {
      this.count(entries);
      // A line of its own, in case the last was torn.
      this.append([Buffer.of(LINE_FEED), ...this.owed]);
      this.owed = [];
    } catch (error) {
      this.close();
      throw error;
    }
  }

  count(entries: number): void {
    this.write(headOf(entries), 0);
  }

  cut(length: number): void {
    ftruncateSync(this.handle!, length);
  }

  close(): void {
    if (this.handle !== undefined) closeSync(this.handle);
    this.handle = undefined;
  }

  private write(bytes: Buffer, at: number): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.handle!, bytes, done, bytes.length - done, at + done);
  }
}

export class Journal {
  /** The number of the last entry. */
  length: number;
  /** The number of the last entry that both copies have lost, or zero. */
  readonly lostUpTo: number;
  private readonly copies: [Copy, Copy];

  /** It only reads, and may do so while another process writes. `hear` is given each entry, in order. */
  constructor(folder: string, hear: (entry: unknown, number: number) => void) {
    const [first, second] = (this.copies = COPIES.map((name) => new Copy(join(folder, name))) as [
      Copy,
      Copy,
    ]);
    const heads = this.copies.flatMap(({ head }) => head ?? []);
    if (heads.some(({ version }) => version > RECORDS_VERSION))
      throw new UserError(`The records in ${folder} are from a newer Leadline. Upgrade this one.`);
    const lines = new Map([...second.lines, ...first.lines]);
    const last = [...lines.keys()].reduce((a, b) => Math.max(a, b), 0);
    const isNew = first.size < HEAD_BYTES && !existsSync(join(folder, COPIES[1]!));
    // With no head, nothing says how much is gone, so one entry stands for it.
    this.length = Math.max(
      last + Number(heads.length === 0 && !isNew),
      ...heads.map(({ entries }) => Number(entries)),
    );
    this.lostUpTo = 0;
    for (let number = 1; number <= this.length; number++) {
      const line = lines.get(number);
      if (!line) this.lostUpTo = number;
      else hear(valueOf(line), number);
      for (const copy of this.copies) if (line && !copy.lines.has(number)) copy.owed.push(line);
    }
    for (const copy of this.copies) copy.lines.clear();
  }

  /** Gives each copy what only the other has. */
  mend(): void {
    if (this.copies.some(({ owed }) => owed.length > 0)) this.append([]);
  }

  /** When it returns, the entries are on the disk twice. When it throws, they are not there at all. */
  append(entries: unknown[]): void {
    const [first, second] = this.copies;
    for (const copy of this.copies) copy.prepare(this.length);
    const lines = entries.map((entry, i) => lineOf(this.length + 1 + i, entry));
    const before = first.append(lines);
    try {
      second.append(lines);
    } catch (error) {
      first.cut(before);
      throw error;
    }
    this.length += entries.length;
    try {
      for (const copy of this.copies) copy.count(this.length);
    } catch {
      // A count that lags is still true.
    }
  }

  close(): void {
    for (const copy of this.copies) copy.close();
  }
}
