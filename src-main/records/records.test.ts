import { cpSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, leadline, scratchFolder } from '../../e2e/support/processes';
import { idOf, JPEG, recordsIn, WORK } from '../../e2e/support/records';

afterEach(cleanUp);

// Leadline wrote this folder at 981f891, and the table beside it was in its hand-over. Neither is written again.
const RELEASED = 'e2e/fixtures/format-2/folder';
const JOB = 'b81bb2b37ccb';
const FIRST = 'dive_2027-01-02_11-01-54Z';
const SECOND = 'dive_2027-01-02_11-01-55Z';
const AS_REPORTED = Papa.parse(readFileSync(join(RELEASED, 'findings-as-reported.csv'), 'utf8').trim(), {
  header: true,
}).data;

function released() {
  const dataDir = scratchFolder();
  cpSync(RELEASED, dataDir, { recursive: true });
  return dataDir;
}
const listed = ({ findings }) =>
  findings.map(({ number, partName, grade, note }) => [number, partName, grade.name, note]);
const REPORTED = AS_REPORTED.map(({ number, part, severity, note }) => [number, part, severity, note]);
const ALL = [...REPORTED, ['5', 'Pile 1', 'Not rated', 'A slip']];

it('opens a released job whole, with the numbers that its report showed, and with the same ids on any computer', async () => {
  const dataDir = released();
  const reader = await recordsIn(dataDir, false);
  expect(readdirSync(dataDir)).not.toContain('records');
  const { see, dives } = await recordsIn(dataDir);
  const { job, parts, findings, readings } = see(JOB);
  expect([listed(see(JOB)), reader.see(JOB).findings, (await recordsIn(dataDir)).see(JOB).findings]).toEqual([
    ALL,
    findings,
    findings,
  ]);
  expect({ job, parts, readings, pictures: findings[3].pictures, dive: dives.open(FIRST) }).toMatchObject({
    job: { client: 'Port of Åsen', conclusion: 'Repair pile 2.' },
    parts: [
      { name: 'Pile 1' },
      { name: 'Pile 2A', least: { value: 8.4 } },
      {},
      { ticked: true, grade: { name: 'Not rated' } },
    ],
    readings: [{ partName: 'Pile 2A', verdict: 'alarm' }],
    pictures: [{ shapes: [{ kind: 'arrow' }], drawn: expect.stringMatching(/^drawn_/) }],
    dive: { title: 'Morning', parts: [{ name: 'Pile 1' }, { name: 'Pile 2A' }] },
  });
  // An older Leadline refuses what is left in their place, and the originals are kept.
  for (const name of [`jobs/${JOB}.json`, `dives/${FIRST}.json`]) {
    expect(JSON.parse(readFileSync(join(dataDir, name), 'utf8')).version).toBe(2);
    expect(readFileSync(join(dataDir, 'records/format-1', name.split('/')[1]))).toEqual(
      readFileSync(join(RELEASED, name)),
    );
  }
});

const SPOILERS = {
  emptied: () => '',
  'cut in half': (bytes) => bytes.subarray(0, bytes.length >> 1),
  'filled with NULs': (bytes) => Buffer.alloc(bytes.length),
};
const FILES = [`dives/${FIRST}.json`, `dives/${SECOND}.json`, `jobs/${JOB}.json`, `dives/${FIRST}.mcap`];

it.each(FILES.flatMap((name) => Object.keys(SPOILERS).map((how) => [name, how])).slice(0, -2))(
  'lets nothing of a released job leave unasked while %s is %s, and takes a good copy later',
  async (name, how) => {
    const dataDir = released();
    const path = join(dataDir, name);
    writeFileSync(path, SPOILERS[how](readFileSync(path)));
    const { packs, see } = await recordsIn(dataDir);
    const output = join(scratchFolder(), 'pack');
    const refusal = await packs.pack({ job: JOB, output }, WORK).catch(({ message }) => message);
    expect(refusal).toMatch(new RegExp(`${name}.*--anyway`));
    expect(await packs.pack({ job: JOB, output, anyway: true }, WORK)).toContain(
      see(JOB).records.problems[0],
    );
    cpSync(join(RELEASED, name), path);
    const mended = (await recordsIn(dataDir)).see(JOB);
    expect([listed(mended), mended.records.problems]).toEqual([ALL, []]);
  },
);

it('says that edits are lost when both copies are cut, until someone has checked the job', async () => {
  const dataDir = released();
  const before = await recordsIn(dataDir);
  const { length } = readFileSync(join(dataDir, 'records/journal-a.txt'));
  before.editor.change('jobs', JOB, { conclusion: 'This is lost.' });
  for (const copy of 'ab') truncateSync(join(dataDir, `records/journal-${copy}.txt`), length);
  const report = join(dataDir, 'report.html');
  const exported = (...more) => leadline('export', before.jobs.pathOf(JOB), '--report', report, ...more);
  expect(await exported()).toMatchObject({ status: 1, stderr: expect.stringMatching(/some edits are lost/) });
  await exported('--anyway');
  expect(readFileSync(report, 'utf8')).toContain('findings may be missing');
  const after = await recordsIn(dataDir);
  after.editor.change('jobs', JOB, { vouchedAt: new Date().toISOString() });
  await after.jobs.create({ title: 'Later' });
  expect((await after.jobs.list()).map(({ problem }) => problem)).toEqual([undefined, undefined]);

  for (const copy of 'ab') truncateSync(join(dataDir, `records/journal-${copy}.txt`), 0);
  expect(await exported()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/records of this job are lost/),
  });
});

it('keeps findings with their part and severity through renaming, removing and bringing back', async () => {
  const { see, editor, dives } = await recordsIn(released());
  const { parts, severities } = see(JOB);
  expect(() => editor.change('parts', parts[0].id, { name: 'pile  3' })).toThrow(/already/);
  for (const [i, name] of [
    [2, 'Pile 9'],
    [1, 'Pile 3'],
    [0, 'Pile 2A'],
  ])
    editor.change('parts', parts[i].id, { name });
  editor.change('terms', idOf(severities, 'Critical'), { name: 'Urgent' });
  const renamed = see(JOB);
  expect(renamed.findings.map(({ partName }) => partName)).toEqual([
    'Pile 2A',
    'Pile 2A',
    'Pile 3',
    'Pile 9',
    'Pile 2A',
  ]);
  expect([renamed.parts[1].worst, dives.open(FIRST).parts[0].name]).toMatchObject([
    { name: 'Urgent', rank: 5 },
    'Pile 2A',
  ]);
  editor.change('parts', parts[1].id, { removed: true });
  expect([see(JOB).parts.length, see(JOB).readings[0]]).toMatchObject([
    3,
    { partName: 'Pile 3', verdict: 'alarm' },
  ]);
  editor.change('parts', parts[1].id, { removed: false });
  expect(see(JOB).parts[1].findings).toEqual(renamed.parts[1].findings);
});

it('never moves a number or gives one twice, on one computer or two', async () => {
  const home = await recordsIn(released());
  const job = await home.jobs.create({ title: 'Pier' }, [], [SECOND]);
  const numbers = ({ see }, of = job) => see(of).findings.map(({ number }) => number);
  const add = ({ findings }) => findings.add({ dive: SECOND, time: 0.1 });
  home.editor.change('findings', add(home), { omitted: true });
  add(home);
  expect([numbers(home), home.see(job).findings[0].note]).toEqual([['1', '2', '3'], 'On the second dive']);

  const path = join(scratchFolder(), 'pack');
  await home.packs.pack({ job, output: path }, WORK);
  const away = await recordsIn();
  await away.packs.import({ path, replace: false }, WORK);
  const copied = scratchFolder();
  cpSync(home.dataDir, copied, { recursive: true });
  const clone = await recordsIn(copied);
  const computers = [home, away, clone];
  computers.forEach(add);
  const newest = computers.map((each) => numbers(each).at(-1));
  expect([newest, new Set(newest).size]).toEqual([
    ['4', ...Array(2).fill(expect.stringMatching(/^[A-Z]{4}-1$/))],
    3,
  ]);

  await home.packs.import({ path, replace: true }, WORK);
  for (const to of [JOB, '', job]) home.dives.move(SECOND, to);
  add(home);
  expect([numbers(home), numbers(home, JOB)]).toEqual([
    ['1', '2', '3', '4', '5'],
    ['1', '2', '3', '5'],
  ]);
});

it('carries every finding on until it is repaired, though last year has been deleted, and gives the steel lost a year', async () => {
  const { see, jobs, editor, dives, findings } = await recordsIn(released());
  const next = await jobs.create({ title: 'Next', again: JOB });
  editor.change('jobs', JOB, { removed: true });
  await dives.remove(FIRST);
  const { parts, earlier } = see(next);
  editor.change('parts', parts[1].id, { name: 'Pile 2', rating: 'sound' });
  const answers = ['repaired', 'unseen', 'same'];
  answers.forEach((answer, i) => jobs.answer({ job: next, finding: earlier[i].id, answer }));
  const dive = { id: 'later', job: next, startedAt: '2029-01-02T00:00:00.000Z', simulated: false };
  const taken = {
    measurements: [{ name: 'Thickness', unit: 'mm', value: 7.4 }],
    typed: true,
    units: 'metric',
  };
  findings.addReadings(taken, { dive, part: parts[1].id, where: { time: 1 } });
  expect(see(next).parts[1]).toMatchObject({
    grade: { name: 'Critical' },
    earlier: [{ number: '3', partName: 'Pile 2', answer: 'same' }],
    lastTime: { worst: { name: 'Critical' }, leastMm: 8.4, lostMmAYear: expect.closeTo(0.5, 2) },
  });
  editor.change('parts', parts[2].id, { removed: true });
  const third = see(await jobs.create({ title: 'Third', again: next }));
  expect(third.earlier.map(({ number, partName }) => [number, partName])).toEqual([
    ['2', 'Pile 1'],
    ['3', 'Pile 2'],
    ['4', 'Pile 3'],
  ]);
});

it('extends a grid without doubling a pile that has been renamed', async () => {
  const { see, jobs, parts, editor } = await recordsIn();
  const job = await jobs.create({ title: 'Pier' });
  parts.import({ job, bytes: Buffer.from('bents 1 to 1, rows A to B') });
  editor.change('parts', see(job).parts[1].id, { name: 'Fender' });
  parts.import({ job, bytes: Buffer.from('bents 1 to 2, rows A to B') });
  expect(see(job).parts.map(({ name }) => name)).toEqual(['1-A', 'Fender', '2-A', '2-B']);
});

it('gives no two jobs one report number', async () => {
  const { jobs } = await recordsIn();
  const issue = {
    revision: 1,
    author: 'A',
    checker: 'B',
    issuedAt: new Date().toISOString(),
    utcOffset: 0,
    file: 'r.pdf',
    sha256: '',
    said: {},
  };
  jobs.addIssue({ ...issue, job: await jobs.create({ title: 'Pier' }), number: 'R-7' });
  const job = await jobs.create({ title: 'Hull' });
  expect(() => jobs.addIssue({ ...issue, job, number: 'r-7' })).toThrow(/the report of "Pier"/);
});

it("matches an asset's last job only for the same client", async () => {
  const { see, jobs } = await recordsIn(released());
  const make = (client) => jobs.create({ title: 'New', client, asset: 'south PIER' });
  expect([see(await make('Another')).earlier.length, see(await make('Port of Åsen')).earlier.length]).toEqual(
    [0, 4],
  );
});

it('counts video and stills in a dive, names the findings that use a still, and undoes a deletion', async () => {
  const { see, dives, pictures } = await recordsIn(released());
  const sizeOf = async () => (await dives.list()).find(({ id }) => id === SECOND)?.bytes;
  const before = await sizeOf();
  const name = await pictures.add({ finding: see(JOB).findings[3].id, kind: 'snapshot', bytes: JPEG });
  expect([(await sizeOf()) - before, await pictures.uses(name)]).toEqual([
    JPEG.length,
    ['finding 4 of South pier'],
  ]);
  await dives.remove(SECOND);
  expect([await sizeOf(), see(JOB).findings.length]).toEqual([undefined, 4]);
  await dives.restore(SECOND);
  expect(listed(see(JOB))).toEqual(ALL);
});

it('refuses the finding that would pass the limit, and a dive that would', async () => {
  const { store, jobs, dives, findings } = await recordsIn(released());
  const job = await jobs.create({ title: 'Full' });
  const press = {
    dive: { id: 'live', job, startedAt: new Date().toISOString(), simulated: false },
    where: { time: 1 },
  };
  store.edit(() => Array.from({ length: 3000 }, (_, i) => findings.mark(String(i), press)));
  expect(findings.mark('one more', press)).toEqual({
    refusal: expect.stringMatching(/at most 3000 findings/),
  });
  expect(() => dives.move(SECOND, job)).toThrow(/at most 3000 findings/);
});
