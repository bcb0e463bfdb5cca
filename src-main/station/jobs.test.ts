import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { DEVICES } from '../../e2e/support/instruments';
import { folderWithJob, JOB_ID } from '../../e2e/support/jobs';
import { cleanUp, defer, leadline, scratchFolder, sleep, until } from '../../e2e/support/processes';
import { idOf, seenBy } from '../../e2e/support/records';
import { NO_PICTURE, onPort, openStation } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';

afterEach(cleanUp);

const OFFLINE = { connection: { kind: 'none' } };
const mark = { type: 'mark' };

async function onAJob(more = {}) {
  const window = await openStation(onPort((await tappedSimulator()).port, more));
  await window.linked();
  const job = await window.ask({ type: 'createJob', title: 'Pier' });
  await window.ask({ type: 'importParts', job, bytes: Buffer.from('Pile 1,12\nPile 2,12\nPile 3,12') });
  return { window, job, open: (id = job) => seenBy(window, id) };
}

it('takes a steady reading for the part, and refuses one that is not', { tags: 'slow' }, async () => {
  const gauge = await DEVICES.serial();
  let packet = () => '\x01\xc1\x17';
  const timer = setInterval(() => gauge.send(Buffer.from(packet(), 'latin1')), 250);
  defer(() => clearInterval(timer));
  const { window, open } = await onAJob({ instruments: [{ kind: 'cygnus', address: gauge.address }] });
  await window.ask({ type: 'stepPart', by: 1 });
  await window.ask({ type: 'chooseStation', station: 'Mudline' });
  await expect(window.ask({ type: 'takeReading' })).rejects.toThrow(/no reading/);
  let digits = 1000;
  packet = () => `\x01\xcc${(digits += 50)}\x17`;
  await expect(window.ask({ type: 'takeReading' })).rejects.toThrow(/not steady/);
  packet = () => '\x01\xcc1120\x17';
  await sleep(1000);
  const [said] = await Promise.all([
    window.ask({ type: 'takeReading' }),
    window.ask({ type: 'takeReading' }),
  ]);
  expect(said).toBe('Kept for Pile 1, Mudline: Thickness 10.36 mm, 13.7 % lost, Caution.');
  expect(await open()).toMatchObject({
    readings: [{ partName: 'Pile 1', value: 10.36, station: 'Mudline' }],
    parts: [{ proposed: { name: 'Minor' }, grade: { name: 'Not rated' } }, {}, {}],
  });
  await window.ask({ type: 'stepPart', by: 1 });
  expect(
    await window.ask({ type: 'typeReading', measurement: { name: 'Thickness', unit: 'mm', value: 115 } }),
  ).toBe('Kept for Pile 2: Thickness 115.00 mm, Queried as a slip.');
});

it('rates and steps on in one press, keeps each dive to one job, and shows the last findings on the next', async () => {
  const { window, job, open } = await onAJob();
  expect((await window.ask({ type: 'listDives' })).filter(({ inJob }) => inJob)).toEqual([]);
  await window.arm();
  const { parts, severities } = await open();
  const rate = (i, change) => window.ask({ type: 'ratePart', id: parts[i].id, change });
  for (let i = 0; i < 2; i++) await window.ask({ type: 'stepPart', by: 1 });
  await expect(rate(1, { rating: 'skipped' })).rejects.toThrow(/Say why/);
  await rate(1, { rating: 'skipped', reason: 'Debris' });
  const { dive, finding } = await window.ask(mark);
  await window.ask({ type: 'editFinding', id: finding, change: { severity: idOf(severities, 'Major') } });
  expect(await rate(2, { rating: 'sound' })).toBe('That is the end of the list. Not yet rated: 1.');
  expect((await open()).parts.map(({ grade }) => grade.name)).toEqual([
    'Not rated',
    'Not inspected',
    'Major',
  ]);
  await expect(window.ask({ type: 'handOver', job })).rejects.toThrow(/isarm/);
  const file = join(window.dataDir, 'jobs', `${job}.json`);
  expect((await leadline('export', file, '--pack', join(window.dataDir, 'pack'))).stderr).toMatch(/is live/);

  const again = await window.ask({ type: 'createJob', title: 'Next year', again: job });
  await window.ask({ type: 'changeJob', id: job, change: { removed: true } });
  expect(window.state).toMatchObject({ flight: { armed: true }, settings: { job: { title: 'Next year' } } });
  expect((await window.ask(mark)).dive).not.toBe(dive);
  expect(await open(again)).toMatchObject({
    findings: [{ number: '1' }],
    parts: [{}, {}, { grade: { name: 'Not rated' }, earlier: [{ grade: { name: 'Major' } }] }],
  });
  expect(await window.ask({ type: 'openDive', dive })).toMatchObject({ job: { title: 'Pier' }, damage: [] });
});

it('keeps practice out of a job that has real dives', { tags: 'slow' }, async () => {
  const { dataDir } = folderWithJob({ settings: { inspection: { job: JOB_ID } } });
  const window = await openStation(NO_PICTURE, { dataDir });
  await window.arm();
  await window.ask({ type: 'typeReading', measurement: { name: 'CP', unit: 'mV', value: -900 } });
  expect((await seenBy(window, JOB_ID)).readings).toHaveLength(2);
});

it('edits an old dive in a job without touching its log or stills', async () => {
  const dataDir = scratchFolder();
  cpSync('e2e/fixtures/format-1/dives', join(dataDir, 'dives'), { recursive: true });
  const window = await openStation(OFFLINE, { dataDir });
  const bytes = readFileSync('docs/images/fly.jpg');
  const dive = 'dive';
  const job = await window.ask({ type: 'createJob', title: 'Old' });
  await window.ask({ type: 'moveDive', dive, job });
  const finding = await window.ask({ type: 'addFinding', dive, time: 0.5 });
  await window.ask({ type: 'addPicture', finding, kind: 'still', bytes, at: 0.5 });
  const picture = async () => (await seenBy(window, job)).findings[1].pictures[0];
  const { name } = await picture();
  const shapes = [{ kind: 'arrow', from: [1, 1], to: [50, 50] }];
  const names = new Set();
  for (let i = 0; i < 6; i++) {
    await window.ask({ type: 'drawOnPicture', finding, name, shapes, bytes });
    names.add((await picture()).drawn);
  }
  expect([names.size, (await seenBy(window, job)).findings]).toMatchObject([
    6,
    [
      { number: '1', note: 'Renamed' },
      { number: '2', time: 0.5, heading: 0.05, pictures: [{ shapes }] },
    ],
  ]);
  expect(readdirSync(join(dataDir, 'media')).sort()).toEqual([(await picture()).drawn, name]);
  expect(readFileSync(join(dataDir, 'media', name))).toEqual(bytes);
  expect(readFileSync(join(dataDir, 'dives/dive.mcap'))).toEqual(
    readFileSync('e2e/fixtures/format-1/dives/dive.mcap'),
  );
  await expect(window.ask({ type: 'addFinding', dive, time: 99 })).rejects.toThrow(/after the end/);
  await expect(window.ask({ type: 'editFinding', id: 'none', change: {} })).rejects.toThrow(
    /not among the findings/,
  );
  await window.ask({ type: 'changeJob', id: job, change: { removed: true } });
  await until(() => window.state.chosenJob === null);
  expect((await window.ask({ type: 'openDive', dive })).markers).toHaveLength(2);
});

it('resumes the lesson after a restart, and ends it before a real vehicle is logged', async () => {
  const first = await openStation({ ...OFFLINE, ...NO_PICTURE });
  await first.ask({ type: 'updateSettings', patch: { job: { title: 'Real work' } } });
  await Promise.all([1, 2].map(() => first.ask({ type: 'beginLesson' })));
  await first.station.close();
  const window = await openStation(NO_PICTURE, { dataDir: first.dataDir });
  expect([window.state.settings.inspection.lesson, await window.ask({ type: 'listJobs' })]).toMatchObject([
    { step: 0 },
    [{ title: 'First lesson' }],
  ]);
  await window.ask({ type: 'updateSettings', patch: onPort((await tappedSimulator()).port) });
  await until(() => window.state.dive && !window.state.connection.simulated);
  const { dive } = await window.ask(mark);
  const { title, inJob } = await until(async () => {
    const opened = await window.ask({ type: 'openDive', dive }).catch(() => {});
    return opened?.duration > 0 && opened;
  });
  expect([title, inJob, window.state.settings.instruments]).toEqual(['Real work', undefined, []]);
});
