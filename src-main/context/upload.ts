import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { UserError } from '@shared/errors';
import { causeOf } from '../system/files';

interface Piece {
  name: string;
  /** Of the whole file. */
  size: number;
  offset: number;
  bytes: Uint8Array;
}

/** A file that a window sends in pieces. */
export class Upload {
  private arriving: { name: string; size: number; received: number } | undefined;

  constructor(readonly path: string) {}

  /** Its name, once all of it is here. */
  get whole(): string | undefined {
    const { arriving } = this;
    return arriving && arriving.received === arriving.size ? arriving.name : undefined;
  }

  async receive({ name, size, offset, bytes }: Piece): Promise<void> {
    if (offset === 0) this.arriving = { name, size, received: 0 };
    const { arriving } = this;
    if (arriving?.name !== name || arriving.received !== offset || offset + bytes.length > arriving.size)
      throw new UserError(`${name} did not arrive whole. Import it again.`);
    try {
      await mkdir(dirname(this.path), { recursive: true });
      await writeFile(this.path, bytes, { flag: offset === 0 ? 'w' : 'a' });
      arriving.received += bytes.length;
    } catch (error) {
      await this.discard();
      throw new UserError(`Cannot import ${name}: ${causeOf(error)}.`);
    }
  }

  async discard(): Promise<void> {
    this.arriving = undefined;
    await rm(this.path, { force: true }).catch(() => {});
  }
}
