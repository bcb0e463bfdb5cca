// @module-tag slow
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterEach, expect, it } from 'vitest';
import { converted, folderWithJob, HOSTILE, JOB_ID } from '../../e2e/support/jobs';
import { brightness } from '../../e2e/support/media';
import { cleanUp, leadline, runProgram, scratchFolder, sleep } from '../../e2e/support/processes';
import { DEFAULT_SETTINGS } from '@shared/contract/settings';
import { findFfmpeg } from '../system/ffmpeg';
import { openPaperwork } from './paperwork';

afterEach(cleanUp);

const sha = (bytes) => createHash('sha256').update(bytes).digest('hex');
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [path.slice(folder.length + 1), sha(readFileSync(path))]),
  );
const work = { signal: new AbortController().signal, progress() {} };
const rowsOf = async (path, delimiter = ',') => {
  const script = `import csv,json,sys; print(json.dumps(list(csv.DictReader(open(sys.argv[1], encoding="utf-8-sig", newline=""), delimiter="${delimiter}"))))`;
  return JSON.parse((await runProgram('/usr/bin/python3', ['-c', script, path])).stdout);
};

it('hands over a folder whose sums, clips, links and tables other programs accept', async () => {
  const { at, jobFile } = folderWithJob();
  const folder = at('for the client é');
  const before = filesIn(at('dives'));
  expect(await leadline('export', jobFile, '--hand-over', folder, '--semicolons')).toMatchObject({
    status: 0,
  });
  const { status, stdout } = await runProgram('sha256sum', ['--check', '--strict', 'SHA256SUMS'], {
    cwd: folder,
  });
  expect([status, stdout.match(/: OK/g).length]).toEqual([0, Object.keys(filesIn(folder)).length - 1]);
  expect(filesIn(at('dives'))).toEqual(before);

  const page = readFileSync(join(folder, 'index.html'), 'utf8');
  const links = [...page.matchAll(/(?:href|src|poster)="([^"]+)"/g)]
    .map(([, link]) => link)
    .filter((link) => !link.startsWith('data:'));
  expect(links).toEqual(
    expect.arrayContaining([
      'report.pdf',
      'videos/dive-1.mp4',
      'clips/finding-003.mp4',
      'stills/finding-005.jpg',
      'tracks/dive-2.gpx',
    ]),
  );
  expect([links.filter((link) => !existsSync(join(folder, link))), page.includes('<script')]).toEqual([
    [],
    false,
  ]);
  expect(readFileSync(join(folder, 'tracks/dive-2.gpx'), 'utf8')).toContain('<name>Finding 4</name>');
  // Finding 3 is at 19 s, and the recording's brightness is 7/219 of its seconds.
  const seconds = brightness(join(folder, 'clips/finding-003.mp4')).map((level) => (level * 219) / 7);
  expect([seconds[0], seconds.at(-1)].map(Math.round)).toEqual([9, 24]);

  const [, typed] = await rowsOf(join(folder, 'findings.csv'), ';');
  expect(typed).toMatchObject({
    number: '2',
    note: `'${HOSTILE}`,
    depth_m: '3,19',
    local_time: '2026-03-01T15:30:12+05:30',
    clip: 'clips/finding-002.mp4',
  });
  expect(await rowsOf(join(folder, 'readings.csv'), ';')).toMatchObject([
    { value: '9', lost_percent: '25', verdict: 'Outside limits' },
    { value: '-950,5', source: 'typed' },
  ]);
  const sheet = await converted(
    join(folder, 'findings-and-readings.xlsx'),
    'csv:Text - txt - csv (StarCalc):44,34,76',
  );
  expect((await rowsOf(join(sheet, 'findings-and-readings.csv'))).slice(1, 3)).toMatchObject([
    { note: HOSTILE.replace('\u0001', ' '), depth_m: '3.19' },
    { part: '1-2' },
  ]);
  expect((await leadline('export', jobFile, '--hand-over', folder)).stderr).toMatch(/is there already/);
});

async function packed() {
  const { at, dataDir, jobFile } = folderWithJob();
  const path = join(scratchFolder(), 'pier.leadline-job');
  expect(await leadline('export', jobFile, '--pack', path)).toMatchObject({ status: 0 });
  return { at, dataDir, path };
}

it('moves a job to another computer and back, and keeps what a replacement displaces', async () => {
  const { at, dataDir, path } = await packed();
  const other = scratchFolder();
  expect(await leadline('job', 'import', path, '--data-dir', other)).toMatchObject({ status: 0 });
  const [home, away] = [dataDir, other].map((folder) => openPaperwork(folder));
  expect(await away.jobs.open(JOB_ID)).toEqual(await home.jobs.open(JOB_ID));
  for (const folder of ['dives', 'media']) expect(filesIn(join(other, folder))).toEqual(filesIn(at(folder)));

  await away.findings.edit({ dive: 'first', marker: 1, change: { note: 'From the office' } });
  await away.deliveries.pack({ job: JOB_ID, output: path }, work);
  const before = filesIn(dataDir);
  expect((await leadline('job', 'import', path, '--data-dir', dataDir)).stderr).toMatch(/is here already/);
  expect(filesIn(dataDir)).toEqual(before);
  await leadline('job', 'import', path, '--data-dir', dataDir, '--replace');
  expect((await home.jobs.open(JOB_ID)).findings[1].note).toBe('From the office');
  expect(Object.values(filesIn(at('jobs', 'replaced')))).toContain(before['dives/first.json']);
});

it('never leaves a dive without its findings while a pack replaces them, so a kill or a report loses none', async () => {
  const { path } = await packed();
  const { dataDir, at, jobFile } = folderWithJob();
  for (const folder of ['media', 'dives']) rmSync(at(folder), { recursive: true });
  const { deliveries } = openPaperwork(dataDir);
  await deliveries.import({ path, replace: true }, work);
  const missed = new Set();
  let replacing = true;
  const replaced = deliveries.import({ path, replace: true }, work).finally(() => (replacing = false));
  for (; replacing; await setImmediate())
    for (const file of [jobFile, at('dives', 'first.json'), at('dives', 'second.json')])
      if (!existsSync(file)) missed.add(file);
  expect([(await replaced).isHere, [...missed]]).toEqual([false, []]);
});

const noteBoth = ({ findings }, note) =>
  Promise.all(['first', 'second'].map((dive) => findings.edit({ dive, marker: 1, change: { note } })));

it('packs the findings as they were when it began, though they are edited meanwhile', async () => {
  const home = openPaperwork(folderWithJob().dataDir);
  const away = openPaperwork(scratchFolder());
  const before = await home.jobs.open(JOB_ID);
  const path = join(scratchFolder(), 'pier.leadline-job');
  let edited;
  const progress = () => (edited ??= noteBoth(home, 'Later'));
  await home.deliveries.pack({ job: JOB_ID, output: path }, { ...work, progress });
  await edited;
  await away.deliveries.import({ path, replace: false }, work);
  expect(await away.jobs.open(JOB_ID)).toEqual(before);
});

const ARROW = [{ kind: 'arrow', from: [0.1, 0.1], to: [0.5, 0.5] }];
/** Draws on the second finding. The copy ends in `mark`, which tells it from any other. */
const drawOn = ({ findings }, dataDir, mark) =>
  findings.draw({
    dive: 'first',
    marker: 1,
    shapes: ARROW,
    bytes: Buffer.concat([readFileSync(join(dataDir, 'model.jpg')), Buffer.from(mark)]),
  });
const marksIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.includes('drawn'))
    .map((name) => readFileSync(join(folder, name)).subarray(-3).toString());

it.each(['pack', 'handOver'])(
  'keeps the drawing that a %s began with, though it is drawn again meanwhile',
  async (kind) => {
    const { at, dataDir } = folderWithJob({ notes: ['Rust'] });
    const away = scratchFolder();
    const home = openPaperwork(dataDir);
    const output = join(scratchFolder(), 'out');
    // The recording is packed before the drawing, and must take longer than drawing does.
    if (kind === 'pack') truncateSync(at('media', 'video.mkv'), 50e6);
    await drawOn(home, dataDir, 'old');
    let drawn;
    const notes = await home.deliveries[kind](
      { job: JOB_ID, output, settings: DEFAULT_SETTINGS, ffmpeg: await findFfmpeg() },
      { ...work, progress: () => (drawn ??= drawOn(home, dataDir, 'new')) },
    );
    await drawn;
    if (kind === 'pack') await openPaperwork(away).deliveries.import({ path: output, replace: false }, work);
    expect([notes, marksIn(kind === 'pack' ? join(away, 'media') : join(output, 'stills'))]).toEqual([
      [],
      ['old'],
    ]);
    expect(marksIn(at('media'))).toEqual(['new']);
  },
);

it('packs the drawing that its findings name, though one is made while they are read', async () => {
  const { dataDir } = folderWithJob();
  const away = scratchFolder();
  const output = join(scratchFolder(), 'out');
  const home = openPaperwork(dataDir);
  await drawOn(home, dataDir, 'old');
  await home.jobs.open(JOB_ID);
  const open = home.archive.open.bind(home.archive);
  let drawn;
  home.archive.open = async (id) => {
    if (id === 'second') await Promise.race([(drawn ??= drawOn(home, dataDir, 'new')), sleep(1000)]);
    return open(id);
  };
  await home.deliveries.pack({ job: JOB_ID, output }, work);
  await drawn;
  const { deliveries, jobs } = openPaperwork(away);
  await deliveries.import({ path: output, replace: false }, work);
  expect(readdirSync(join(away, 'media'))).toContain((await jobs.open(JOB_ID)).findings[1].drawn);
});

it('keeps a drawing that an import brings back while a delivery runs', async () => {
  const { at, dataDir } = folderWithJob();
  const path = join(scratchFolder(), 'out');
  const home = openPaperwork(dataDir);
  await drawOn(home, dataDir, 'old');
  await home.deliveries.pack({ job: JOB_ID, output: path }, work);
  await home.findings.keepingDrawings(async () => {
    await drawOn(home, dataDir, 'new');
    await home.deliveries.import({ path, replace: true }, work);
  });
  expect(marksIn(at('media'))).toContain('old');
});

it('says which pictures a hand-over lacks', async () => {
  const { at, dataDir, jobFile } = folderWithJob();
  await drawOn(openPaperwork(dataDir), dataDir, 'old');
  for (const name of readdirSync(at('media'))) if (name.includes('drawn')) rmSync(at('media', name));
  const { status, stderr } = await leadline('export', jobFile, '--hand-over', at('out'));
  expect([status, marksIn(at('out', 'stills'))]).toEqual([0, []]);
  expect(stderr).toContain('The drawing is missing or damaged for 1 finding: 2.');
  expect(stderr).toMatch(/lacks pictures that are no longer here: 1 in all, such as drawn_/);
});

it("never reports one dive's findings from before an import with another's from after it", async () => {
  const { at, dataDir, path } = await packed();
  const records = openPaperwork(dataDir);
  const { archive, deliveries, jobs } = records;
  await noteBoth(records, 'Not in the pack');
  await jobs.open(JOB_ID);
  // The import is given time to finish between the reading of the two dives.
  const open = archive.open.bind(archive);
  let imported;
  archive.open = async (id) => {
    if (id === 'second')
      await Promise.race([(imported ??= deliveries.import({ path, replace: true }, work)), sleep(2000)]);
    return open(id);
  };
  await deliveries.jobReport(
    { job: JOB_ID, format: 'html', output: at('r.html'), settings: DEFAULT_SETTINGS },
    work,
  );
  expect(await imported).toMatchObject({ isHere: false });
  expect(readFileSync(at('r.html'), 'utf8').match(/<p>Not in the pack/g)).toHaveLength(2);
});

it('refuses a damaged or hostile pack whole, and writes nothing', async () => {
  const { path } = await packed();
  const outer = scratchFolder();
  const whole = readFileSync(path);
  const dataDir = join(outer, 'a', 'data');
  const trial = join(scratchFolder(), 'trial');
  /** Packed again by the system's tar, with true sums, after a change to its files or its list. */
  const repacked = async (change, ...options) => {
    const folder = scratchFolder();
    await runProgram('tar', ['-xf', path, '-C', folder]);
    const manifest = JSON.parse(readFileSync(join(folder, 'leadline-job.json'), 'utf8'));
    const names = manifest.files.map(({ name }) => name);
    change(
      manifest,
      (name, bytes) => (
        writeFileSync(join(folder, name), bytes),
        (manifest.files[names.indexOf(name)].size = bytes.length)
      ),
      folder,
    );
    writeFileSync(join(folder, 'leadline-job.json'), JSON.stringify(manifest));
    const all = ['leadline-job.json', ...names];
    writeFileSync(
      join(folder, 'SHA256SUMS'),
      all.map((name) => `${sha(readFileSync(join(folder, name)))}  ${name}\n`).join(''),
    );
    await runProgram('tar', ['-cPf', 'again.tar', ...options, ...all, 'SHA256SUMS'], { cwd: folder });
    return readFileSync(join(folder, 'again.tar'));
  };
  const renamed = (name) =>
    repacked(
      (manifest) => (manifest.files[0].name = name),
      `--transform=s,dives/first.mcap,${name.replaceAll('\\', '\\\\')},`,
    );
  const flipped = Buffer.from(whole).fill(whole[100_000] ^ 1, 100_000, 100_001);
  const cases = [
    [Buffer.alloc(0), /not a job/],
    [Buffer.from('hello'.repeat(500)), /not a job/],
    [whole.subarray(0, whole.length >> 1), /cut short/],
    [whole.subarray(0, whole.length - 2500), /cut short/],
    [flipped, /do not match their sums/],
    [await renamed('../../escaped.mcap'), /no name for a dive/],
    [await renamed(join(outer, 'escaped.mcap')), /no name for a dive/],
    [await renamed('media/..\\..\\escaped.jpg'), /no name for a dive/],
    [await renamed('settings.json'), /no name for a dive/],
    [await repacked(() => {}, '--transform=s,media/video,../video,'), /does not name/],
    [
      await repacked(
        (_, write, folder) => (
          write('media/still_0.jpg', ''),
          rmSync(join(folder, 'media/still_0.jpg')),
          symlinkSync('still_1.jpg', join(folder, 'media/still_0.jpg'))
        ),
      ),
      /does not name/,
    ],
    [await repacked((manifest) => (manifest.version = 2)), /newer Leadline/],
    [await repacked((manifest) => (manifest.job.id = '../../abcdef')), /not the id of a job/],
    [await repacked((manifest) => (manifest.files[3].size = 1e13)), /cut short/],
    [
      await repacked(
        (manifest) => (manifest.job.parts = Array.from({ length: 2001 }, (_, i) => ({ name: `P${i}` }))),
      ),
      /parts/,
    ],
    [
      await repacked((_, write) => write('dives/second.mcap', Buffer.from('hello'))),
      /second.mcap is not an MCAP file/,
    ],
    [
      await repacked((_, write) => write('dives/second.json', Buffer.from('{"version":1,"readings":7}'))),
      /second.json is damaged/,
    ],
  ];
  const { deliveries } = openPaperwork(dataDir);
  const attempt = (bytes) => (
    writeFileSync(trial, bytes),
    deliveries.import({ path: trial, replace: true }, work)
  );
  for (const [bytes, cause] of cases) {
    await expect(attempt(bytes), String(cause)).rejects.toThrow(cause);
    expect(filesIn(outer)).toEqual({});
  }

  mkdirSync(join(dataDir, 'media'));
  writeFileSync(join(dataDir, 'media', 'still_3.jpg'), 'another');
  await expect(attempt(whole)).rejects.toThrow(/another file of that name/);
  expect(Object.keys(filesIn(dataDir))).toEqual(['media/still_3.jpg']);
  rmSync(join(dataDir, 'media', 'still_3.jpg'));
  expect(await attempt(await repacked(() => {}))).toMatchObject({ job: JOB_ID, isHere: false });
});

it('makes a job of existing dives from the command line, and names a dive that would be missing from its report', async () => {
  const { at, dataDir } = folderWithJob();
  writeFileSync(at('parts.csv'), 'Part;Nominal\nPile 1;10,0\n');
  const made = await leadline(
    'job',
    'new',
    'Second look',
    '--parts',
    at('parts.csv'),
    '--dive',
    'first',
    '--data-dir',
    dataDir,
    '--json',
  );
  const { id, file } = JSON.parse(made.stdout);
  expect(JSON.parse((await leadline('job', 'list', '--data-dir', dataDir, '--json')).stdout)).toMatchObject([
    { id, file },
    { id: JOB_ID },
  ]);
  expect((await openPaperwork(dataDir).jobs.open(id)).readings[0]).toMatchObject({
    nominalMm: 10,
    verdict: 'caution',
  });
  writeFileSync(at('dives', 'first.mcap'), 'hello');
  expect(await leadline('export', file, '--report', at('r.pdf'))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/first.mcap is not an MCAP/),
  });
});
