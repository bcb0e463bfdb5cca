// @module-tag slow
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, scratchFolder, until } from '../../e2e/support/processes';
import { smallDisk } from '../../e2e/support/small-disk';
import { NO_PICTURE, openStation } from '../../e2e/support/station';
import { monotonic } from '../system/clock';
import { DiveReader } from './reader';

afterEach(cleanUp);

async function markedOnAFullDisk() {
  const disk = await smallDisk(8);
  const window = await openStation(NO_PICTURE, { dataDir: disk.folder });
  const { log } = window.station.services;
  await window.linked();
  disk.fill();
  await until(() => /not being logged: the disk is full/.test(window.alarms));
  const { path, startedAt } = log.current.data;
  for (let count = 0; count < 3; count++) await log.current.mark(Promise.resolve({}), monotonic());
  const lasted = monotonic() - startedAt;
  const expectWhole = () => {
    const reader = new DiveReader(path);
    expect([reader.finished, reader.damage, reader.summary.markers.length]).toEqual([true, [], 3]);
    const rows = [...reader.messages()].filter((message) => reader.isRow(message));
    expect(rows.at(-1).time).toBeGreaterThan(lasted - 1);
    reader.close();
  };
  return { disk, window, log, expectWhole };
}

it.each([
  ['another begins', ({ log }) => log.beginAnother()],
  [
    'the vehicle is disconnected',
    ({ window }) =>
      window.ask({ type: 'updateSettings', patch: { connection: { kind: 'none' } } }).catch(() => {}),
  ],
])('a log that ends on a full disk, as %s, is written once there is room', async (_, end) => {
  const dive = await markedOnAFullDisk();
  await end(dive);
  await until(() => /has ended is not saved yet: the disk is full/.test(dive.window.alarms));
  dive.disk.free();
  await until(() => !/not saved yet|not being logged/.test(dive.window.alarms));
  dive.expectWhole();
});

it('quitting makes a last try', async () => {
  const { disk, window, log, expectWhole } = await markedOnAFullDisk();
  await log.beginAnother();
  disk.free();
  await window.station.close();
  expectWhole();
});

it('quitting does not wait for room', async () => {
  const { window, log } = await markedOnAFullDisk();
  await log.beginAnother();
  await expect(window.station.close()).resolves.toBeUndefined();
});

it('the support bundle holds the last dive, though another has a later name', async () => {
  const dataDir = scratchFolder();
  const logsIn = async (window) =>
    Object.keys(
      unzipSync(readFileSync(join(dataDir, await window.ask({ type: 'saveSupportBundle' })))),
    ).filter((name) => name.endsWith('.mcap'));
  const first = await openStation(NO_PICTURE, { dataDir });
  const before = await until(() => first.state.dive);
  await first.station.services.log.beginAnother();
  renameSync(
    join(dataDir, 'dives', `${before}.mcap`),
    join(dataDir, 'dives', 'dive_2999-01-01_00-00-00Z.mcap'),
  );
  const present = [`${first.state.dive}.mcap`];
  await until(async () => (await logsIn(first)).length > 0);
  expect(await logsIn(first)).toEqual(present);
  await first.station.close();
  expect(await logsIn(await openStation({ connection: { kind: 'none' } }, { dataDir }))).toEqual(present);
});
