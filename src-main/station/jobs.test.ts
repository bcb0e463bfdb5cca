import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { DEVICES } from '../../e2e/support/instruments';
import { folderWithJob, JOB_ID } from '../../e2e/support/jobs';
import { cleanUp, defer, scratchFolder, sleep, start, until } from '../../e2e/support/processes';
import { NO_PICTURE, onPort, openStation } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { openPaperwork } from '../exports/paperwork';

afterEach(cleanUp);

const OFFLINE = { connection: { kind: 'none' } };
const mark = { type: 'mark', bytes: new Uint8Array() };

async function onAJob(more = {}) {
  const window = await openStation(onPort((await tappedSimulator()).port, more));
  await window.linked();
  const job = await window.ask({ type: 'createJob', title: 'Pier' });
  await window.ask({ type: 'importParts', job, bytes: Buffer.from('Pile 1,12\nPile 2,12\nPile 3,12') });
  return { window, job, open: (id = job) => window.ask({ type: 'openJob', job: id }) };
}

it('takes a steady reading for the part, and refuses one that is not', { tags: 'slow' }, async () => {
  const gauge = await DEVICES.serial();
  let packet = () => '\x01\xc1\x17';
  const timer = setInterval(() => gauge.send(Buffer.from(packet(), 'latin1')), 250);
  defer(() => clearInterval(timer));
  const { window, open } = await onAJob({ instruments: [{ kind: 'cygnus', address: gauge.address }] });
  await window.ask({ type: 'stepPart', by: 1 });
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
  expect(said).toBe('Kept for Pile 1: Thickness 10.36 mm, 13.7 % lost, Caution.');
  expect(await open()).toMatchObject({
    readings: [{ part: 'Pile 1', value: 10.36 }],
    parts: [{ inspected: true }, { inspected: false }, {}],
  });
});

it(
  'ticks a part that was flown, keeps each dive to one job, and shows the last findings on the next',
  { tags: 'slow' },
  async () => {
    const { window, job, open } = await onAJob();
    expect((await window.ask({ type: 'listDives' })).filter(({ inJob }) => inJob)).toEqual([]);
    await window.arm();
    await window.ask({ type: 'stepPart', by: 1 });
    expect(await window.ask({ type: 'stepPart', by: 1 })).toBe('');
    await sleep(10_200);
    expect(await window.ask({ type: 'stepPart', by: 1 })).toBe('Pile 2 is inspected.');
    const [{ dive }] = await Promise.all([window.ask(mark), window.ask({ type: 'stepPart', by: -1 })]);
    await window.ask({ type: 'editFinding', dive, marker: 0, change: { type: 'Crack', severity: 'Major' } });
    expect((await open()).parts.map(({ inspected, worst }) => [inspected, worst])).toEqual([
      [false, undefined],
      [true, undefined],
      [true, 'Major'],
    ]);
    await expect(window.ask({ type: 'handOver', job })).rejects.toThrow(/isarm/);

    const again = await window.ask({ type: 'createJob', title: 'Next year', again: job });
    await window.ask({ type: 'choosePart', part: 'Pile 3' });
    expect(window.state).toMatchObject({
      flight: { armed: true },
      chosenJob: { part: { number: 3, earlier: 'Major, Crack' } },
      settings: { job: { title: 'Next year' } },
    });
    expect((await window.ask(mark)).dive).not.toBe(dive);
    // A mark does not wait for its dive to be put in the job.
    await until(async () => (await open(again)).findings.length > 0);
    expect([
      (await open()).findings.length,
      (await open(again)).parts.filter(({ inspected }) => inspected).length,
    ]).toEqual([1, 1]);
    const first = await window.ask({ type: 'openDive', dive });
    expect([first.job.title, first.damage, first.parts.map(({ name }) => name)]).toEqual([
      'Pier',
      [],
      ['Pile 1', 'Pile 2', 'Pile 3', 'Pile 2'],
    ]);
  },
);

it('keeps practice out of a job that has real dives', { tags: 'slow' }, async () => {
  const { dataDir } = folderWithJob({ settings: { inspection: { job: JOB_ID } } });
  const window = await openStation(NO_PICTURE, { dataDir });
  await window.arm();
  await window.ask({ type: 'typeReading', measurement: { name: 'CP', unit: 'mV', value: -900 } });
  expect((await window.ask({ type: 'openJob', job: JOB_ID })).readings).toHaveLength(2);
});

it('edits an old dive in a job without touching its log or stills', async () => {
  const dataDir = scratchFolder();
  cpSync('e2e/fixtures/format-1/dives', join(dataDir, 'dives'), { recursive: true });
  const window = await openStation(OFFLINE, { dataDir });
  const bytes = readFileSync('docs/images/fly.jpg');
  const dive = 'dive';
  const job = await window.ask({ type: 'createJob', title: 'Old' });
  await window.ask({ type: 'moveDive', dive, job });
  const marker = await window.ask({ type: 'addFinding', dive, time: 0.5, bytes });
  const shapes = [{ kind: 'arrow', from: [1, 1], to: [50, 50] }];
  const names = new Set();
  for (let i = 0; i < 6; i++) {
    await window.ask({
      type: 'drawFinding',
      dive,
      marker,
      shapes,
      bytes: Buffer.concat([bytes, Buffer.of(i)]),
    });
    names.add((await window.ask({ type: 'openJob', job })).findings[0].drawn);
  }
  expect(names.size).toBe(6);
  const { findings } = await window.ask({ type: 'openJob', job });
  expect(findings).toMatchObject([
    { number: 1, time: 0.5, heading: 0.05, shapes },
    { number: 2, note: 'Renamed' },
  ]);
  expect(readdirSync(join(dataDir, 'media')).sort()).toEqual([findings[0].drawn, findings[0].still]);
  expect(readFileSync(join(dataDir, 'media', findings[0].still)).equals(bytes)).toBe(true);
  expect(
    readFileSync(join(dataDir, 'dives/dive.mcap')).equals(
      readFileSync('e2e/fixtures/format-1/dives/dive.mcap'),
    ),
  ).toBe(true);
  await expect(window.ask({ type: 'addFinding', dive, time: 99, bytes })).rejects.toThrow(/after the end/);
  await expect(window.ask({ type: 'editFinding', dive, marker: 7, change: {} })).rejects.toThrow(
    /no such finding/,
  );
  await window.ask({ type: 'deleteJob', job });
  expect([window.state.chosenJob, (await window.ask({ type: 'openDive', dive })).markers.length]).toEqual([
    null,
    2,
  ]);
});

it('says that a job is damaged, and leaves its file as it is', async () => {
  const { dataDir, jobFile } = folderWithJob({ settings: { inspection: { job: JOB_ID } } });
  writeFileSync(jobFile, '{"version":1,"parts":[');
  const window = await openStation(OFFLINE, { dataDir });
  await until(() => /The job cannot be opened.*is damaged/.test(window.alarms));
  await expect(window.ask({ type: 'changeJob', job: JOB_ID, change: { title: 'x' } })).rejects.toThrow(
    /is damaged/,
  );
  expect((await window.ask({ type: 'inspectDive', dive: 'first' })).findings).toHaveLength(3);
  await window.ask({ type: 'chooseJob', job: null });
  expect([window.alarms, readFileSync(jobFile, 'utf8')]).toEqual(['', '{"version":1,"parts":[']);
});

it('loses at most the edit in hand when it is killed', { tags: 'slow' }, async () => {
  const { dataDir } = folderWithJob();
  const script = `import { writeSync } from 'node:fs';
    import { Worker } from 'node:worker_threads';
    import { createBirpc } from 'birpc';
    const worker = new Worker('./dist/paperwork-worker.cjs', { workerData: process.argv[1], execArgv: [] });
    const findings = createBirpc({}, {
      post: (message) => worker.postMessage(['findings', message]),
      on: (hear) => worker.on('message', ([, message]) => hear(message)),
    });
    for (let count = 1; ; count++) {
      await findings.edit({ dive: 'first', marker: 1, change: { note: String(count) } });
      writeSync(2, count + ' ');
      console.log();
    }`;
  for (const afterMs of [3, 17, 41, 76, 130]) {
    const editor = start(process.execPath, ['--input-type=module', '-e', script, dataDir]);
    await editor.firstLine;
    await sleep(afterMs);
    await editor.stop('SIGKILL');
    await until(() => editor.child.stderr.closed);
    const { findings, readings } = await openPaperwork(dataDir).jobs.open(JOB_ID);
    expect([0, 1]).toContain(Number(findings[1].note) - Number(editor.errors().trim().split(' ').at(-1)));
    expect([findings[1].severity, readings.length]).toEqual(['Critical', 2]);
  }
});
