import { rm } from 'node:fs/promises';
import { setImmediate as breathe } from 'node:timers/promises';
import { DiveReader } from './reader';
import { DiveWriter } from './writer';
import { loadCompressor } from './zstd';

/** Copies a log that a crash cut short, and gives the copy an index. Returns false for any other log. */
export async function copyIndexed(path: string, copy: string): Promise<boolean> {
  if (DiveReader.isFinished(path)) return false;
  const reader = new DiveReader(path);
  try {
    if (reader.damage.length > 1 || reader.header.channels.length === 0) return false;
    await rm(copy, { force: true });
    const compress = reader.header.version > 1 ? await loadCompressor() : undefined;
    const writer = new DiveWriter(copy, reader.header, compress);
    writer.summariser.summary.damage = reader.damage;
    try {
      let flushedAt = 0;
      for (const message of reader.messages()) {
        writer.add(message);
        if (compress ? !writer.isRipe : message.time < flushedAt + 0.5) continue;
        flushedAt = message.time;
        writer.settle();
        await breathe();
      }
    } finally {
      writer.finish();
    }
    return true;
  } finally {
    reader.close();
  }
}
