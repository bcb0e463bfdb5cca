import zstd from '@foxglove/wasm-zstd';
import { McapIndexedReader, McapStreamReader, TempBuffer } from '@mcap/core';
import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { DIVE_START, writeDive } from '../../e2e/support/dives';
import { cleanUp, scratchFolder, sleep } from '../../e2e/support/processes';
import { monotonic } from '../system/clock';
import { Archive } from './archive';
import { DiveLog } from './dive-log';
import { encodeJson } from './format';
import { DiveReader } from './reader';
import { DiveWriter } from './writer';
import { loadCompressor } from './zstd';

afterEach(cleanUp);

const compress = await loadCompressor();
const decompressHandlers = { zstd: (bytes, size) => zstd.decompress(bytes, Number(size)) };
const HEADER = {
  version: 2,
  startedAt: DIVE_START,
  vehicle: 'PRO4',
  simulated: true,
  thrusters: [],
  channels: [{ name: 'time', label: '', quantity: 'time', group: '' }],
};
const scratch = () => join(scratchFolder(), 'dive.mcap');
const upTo = (count) => [...Array(count).keys()];
const numbersIn = (reader) => reader.summary.markers.map(({ number }) => number);

async function indexed(path) {
  const reader = await McapIndexedReader.Initialize({
    readable: new TempBuffer(new Uint8Array(readFileSync(path))),
    decompressHandlers,
  });
  const messages = [];
  for await (const message of reader.readMessages({ validateCrcs: true })) messages.push(message);
  expect(BigInt(messages.length)).toBe(reader.statistics.messageCount);
  return messages;
}

function streamed(bytes) {
  const reader = new McapStreamReader({ decompressHandlers });
  const messages = [];
  reader.append(bytes);
  for (let record; (record = reader.nextRecord());)
    if (record.type === 'Message') messages.push(JSON.parse(Buffer.from(record.data).toString()).number);
  return messages;
}

it('holds every message once, for both readers, after each write that replaces a tail', async () => {
  const path = scratch();
  const copy = scratch();
  const writer = new DiveWriter(path, HEADER, compress);
  const live = new DiveReader(path);
  const states = [];
  let count = 0;
  const look = () => {
    writeFileSync(copy, readFileSync(path));
    const killed = new DiveReader(copy);
    live.refresh();
    expect([numbersIn(killed), numbersIn(live), streamed(readFileSync(copy))]).toEqual(
      Array(3).fill(upTo(count)),
    );
    expect([[...live.messages()].length, killed.damage.length, live.damage.length]).toEqual([count, 1, 1]);
    states.push(killed.close());
  };
  // It syncs after each step.
  writer.file.sync = look;
  // The third round's noise does not fit the gap.
  for (const noise of [0, 0, 60_000, 0]) {
    for (let i = 0; i < 4; i++) {
      writer.add({
        topic: 'marker',
        time: count,
        data: encodeJson({ number: count++, noise: randomBytes(noise).toString('base64') }),
      });
      writer.flush();
      look();
    }
    writer.settle();
    look();
  }
  expect(states).toHaveLength(4 * 5 + 3 * 2);
  writer.file.sync = () => {};
  writer.finish();
  expect([(await indexed(path)).length, numbersIn(new DiveReader(path))]).toEqual([16, upTo(16)]);
});

it('is read whole while its own thread writes it', { tags: 'slow' }, async () => {
  const path = scratch();
  const startedAt = monotonic();
  const log = new DiveLog({ path, header: HEADER, startedAt }, () => {});
  let reader = undefined;
  let count = 0;
  // The dive's clock runs a hundred times as fast, so the tail is replaced often.
  for (const end = Date.now() + 4000; Date.now() < end; await sleep(1)) {
    log.add('marker', { number: count }, startedAt + count++ / 10);
    if (!existsSync(path) || readFileSync(path).length < 10_000) continue;
    (reader ??= new DiveReader(path)).refresh();
    expect([numbersIn(reader), reader.damage.length]).toEqual([upTo(reader.summary.markers.length), 1]);
  }
  await log.finish();
  reader.refresh();
  expect([numbersIn(reader), (await indexed(path)).length]).toEqual([upTo(count), count]);
  expect(readFileSync(path).includes('zstd')).toBe(true);
});

it('loses only the damaged chunks, and says so', { tags: 'slow' }, () => {
  const path = scratch();
  for (const finish of [true, false]) {
    const whole = readFileSync(writeDive(scratch(), 22, { finish, compress }));
    fc.assert(
      fc.property(
        fc.integer({ min: 60_000, max: whole.length - 1 }),
        fc.uint8Array({ minLength: 1, maxLength: 40 }),
        (at, noise) => {
          const damaged = Buffer.from(whole);
          Buffer.from(noise).copy(damaged, at);
          writeFileSync(path, damaged);
          const reader = new DiveReader(path);
          const rows = [...reader.messages()].filter((message) => reader.isRow(message)).length;
          reader.close();
          expect([rows >= 1180, rows <= 2200]).toEqual([true, true]);
          if (rows < 2200) expect(reader.damage.join()).toMatch(/damaged|cut short at 0:2[01]/);
        },
      ),
      { numRuns: 60 },
    );
  }
});

it('gives a killed log its index, and keeps it compressed', async () => {
  const folder = scratchFolder();
  const path = writeDive(join(folder, 'a.mcap'), 12, { finish: false, compress });
  const before = readFileSync(path).length;
  utimesSync(path, 0, 0);
  await new Archive(folder).repair();
  expect([(await indexed(path)).length, readFileSync(path).length < before]).toEqual([3604, true]);
});

it('deletes only old practice that nobody has kept, and lists the same from its cache', async () => {
  const folder = scratchFolder();
  const write = (id, day, header = {}, seconds = 0.5) =>
    writeDive(join(folder, `${id}.mcap`), seconds, {
      compress,
      header: { startedAt: `2026-03-0${day}T10:00:00.000Z`, ...header },
    });
  write('newest', 9);
  write('older', 8);
  write('marked', 7, {}, 2);
  write('named', 6);
  write('real', 5, { simulated: false });
  write('live', 4);
  writeDive(join(folder, 'format-1.mcap'), 0.5);
  const archive = new Archive(folder, join(folder, 'cache'));
  await archive.prunePractice(
    readFileSync(join(folder, 'newest.mcap')).length,
    'live',
    (id) => id === 'named',
  );
  const entries = await archive.list();
  expect(entries.map(({ id }) => id)).toEqual(['newest', 'marked', 'named', 'real', 'live', 'format-1']);
  expect(await new Archive(folder, join(folder, 'cache')).list()).toEqual(entries);
  writeFileSync(join(folder, 'cache'), '{"version":2,"entries":[["real",7]]}');
  expect(await new Archive(folder, join(folder, 'cache')).list()).toHaveLength(6);
});
