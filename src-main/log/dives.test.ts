import { McapIndexedReader, McapWriter, TempBuffer } from '@mcap/core';
import fc from 'fast-check';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { DIVE_START, writeDive } from '../../e2e/support/dives';
import { cleanUp, leadline, runProgram, scratchFolder } from '../../e2e/support/processes';
import { UserError } from '@shared/errors';
import { Archive } from './archive';
import { DiveReader } from './reader';

afterEach(cleanUp);
const scratch = (name = 'dive.mcap') => join(scratchFolder(), name);

function timesIn(path, bytes) {
  writeFileSync(path, bytes);
  const reader = new DiveReader(path);
  const times = [...reader.messages()]
    .filter((message) => reader.isRow(message))
    .map(({ time }) => Math.round(100 * time));
  reader.close();
  return { times, damage: reader.damage };
}

async function indexedRead(path) {
  const reader = await McapIndexedReader.Initialize({
    readable: new TempBuffer(new Uint8Array(readFileSync(path))),
  });
  const messages = [];
  for await (const message of reader.readMessages({ topics: ['/telemetry'], validateCrcs: true }))
    messages.push(message);
  return { reader, messages };
}

it("is read by the library's indexed reader, with a schema that fits each row", async () => {
  const { reader, messages } = await indexedRead(writeDive(scratch(), 3));
  const fields = new TextDecoder().decode(reader.schemasById.get(1).data).trim().split('\n');
  expect([messages.length, reader.statistics.messageCount, messages[0].logTime]).toEqual([
    300,
    904n,
    BigInt(Date.parse(DIVE_START)) * 1_000_000n,
  ]);
  expect(fields.every((field) => /^float32 [a-z](_?[a-z\d])* #/.test(field))).toBe(true);
  const data = Buffer.from(messages[200].data);
  expect([
    data.length,
    data.readFloatLE(4 + 4 * fields.findIndex((field) => field.includes(' heading '))),
  ]).toEqual([4 + 4 * fields.length, expect.closeTo(0.2, 6)]);
});

it('yields everything before a cut at any byte', () => {
  const whole = readFileSync(writeDive(scratch(), 2));
  const path = scratch();
  // Each telemetry record starts with its opcode, its length and channel 1.
  const length = 22 + 4 * new DiveReader(writeDive(scratch(), 0)).header.channels.length;
  const start = Buffer.from([5, length & 0xff, length >> 8, 0, 0, 0, 0, 0, 0, 1, 0]);
  const ends = [];
  for (let at = whole.indexOf(start); at >= 0; at = whole.indexOf(start, at + 1)) ends.push(at + 9 + length);
  const check = (cut) => {
    const { times, damage } = timesIn(path, whole.subarray(0, cut));
    expect([times, damage.join()]).toEqual([
      [...ends.filter((end) => end <= cut).keys()],
      expect.stringContaining('cut short'),
    ]);
  };
  expect(ends).toHaveLength(200);
  fc.assert(fc.property(fc.integer({ min: 1, max: whole.length - 1 }), check), {
    examples: [[1], [20], [ends[0]], [ends[49] + 5], [whole.length - 1]],
  });
});

it('loses only the damaged half seconds, and says so', () => {
  const path = scratch();
  for (const finish of [true, false]) {
    const whole = readFileSync(writeDive(scratch(), 3, { finish }));
    fc.assert(
      fc.property(fc.nat(whole.length - 1), fc.uint8Array({ minLength: 1, maxLength: 40 }), (at, noise) => {
        const damaged = Buffer.from(whole);
        Buffer.from(noise).copy(damaged, at);
        try {
          const { times, damage } = timesIn(path, damaged);
          expect(times.length).toBeGreaterThanOrEqual(200);
          if (times.length < 300) expect(damage.join()).toMatch(/damaged|cut short at 0:02/);
        } catch (error) {
          // An unfinished log has its table of channels only once, at the start.
          if (!(error instanceof UserError && !finish && at < 40_000)) throw error;
        }
      }),
    );
  }
});

it('gives an index to a log that a crash cut short', async () => {
  const folder = scratchFolder();
  const path = writeDive(join(folder, 'a.mcap'), 3, { finish: false });
  utimesSync(path, 0, 0);
  const archive = new Archive(folder);
  await archive.repair();
  expect((await indexedRead(path)).messages).toHaveLength(300);
  expect(await archive.open('a')).toMatchObject({
    duration: 2.99,
    markers: [{ note: 'Anode' }],
    damage: [expect.stringContaining('cut short')],
  });
});

it(
  'exports CSV that another parser reads, and a report, in which notes stay text',
  { tags: 'slow' },
  async () => {
    const note = '=1+1,"x"\n<script>alert(1)</script>';
    const log = writeDive(scratch(), 2, { note });
    const csv = scratch('é out.csv');
    const report = scratch('report.html');
    expect((await leadline('export', log, '--csv', csv, '--report', report)).status).toBe(0);
    const script =
      'import csv,json,sys; print(json.dumps(list(csv.DictReader(open(sys.argv[1], encoding="utf-8-sig", newline="")))))';
    const rows = JSON.parse((await runProgram('/usr/bin/python3', ['-c', script, csv])).stdout);
    expect(rows).toHaveLength(200);
    expect(rows[100]).toMatchObject({
      utc: '2026-03-01T10:00:01.000Z',
      elapsed_s: '1.0000',
      heading_deg: '5.7296',
      depth_m: '0.025',
      mode: "'=mode",
      marker: `'${note}`,
    });
    expect(readFileSync(report, 'utf8')).toMatch(/&#60;script&#62;/);
    expect(readFileSync(report, 'utf8')).not.toContain('<script');
    await leadline('export', log, '--csv', csv, '--semicolons');
    const asEuropeans = script.replace('newline="")', 'newline=""), delimiter=";"');
    expect(JSON.parse((await runProgram('/usr/bin/python3', ['-c', asEuropeans, csv])).stdout)).toEqual(
      rows.map((row) =>
        Object.fromEntries(
          Object.entries(row).map(([key, cell]) => [
            key,
            /^-?[\d.]+$/.test(cell) ? cell.replace('.', ',') : cell,
          ]),
        ),
      ),
    );
    expect((await leadline('export', log, '--csv', log)).stderr).toMatch(/the dive log itself/);
  },
);

it("refuses another program's MCAP file, and what is not MCAP", async () => {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer });
  await writer.start({ library: 'rosbag2', profile: 'ros2' });
  await writer.end();
  expect(() => timesIn(scratch(), buffer.get())).toThrow(/another program's MCAP file/);
  expect(() => timesIn(scratch(), 'hello')).toThrow(/not an MCAP file/);
});
