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
import { afterEach, expect, it } from 'vitest';
import { converted, folderWithJob, HOSTILE, JOB_ID } from '../../e2e/support/jobs';
import { brightness } from '../../e2e/support/media';
import { cleanUp, leadline, runProgram, scratchFolder } from '../../e2e/support/processes';
import { recordsIn, WORK as work } from '../../e2e/support/records';
import { DEFAULT_SETTINGS } from '@shared/contract/settings';
import { findFfmpeg } from '../system/ffmpeg';

afterEach(cleanUp);

const sha = (bytes) => createHash('sha256').update(bytes).digest('hex');
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [path.slice(folder.length + 1), sha(readFileSync(path))]),
  );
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
    .filter((link) => !/^(data:|#)/.test(link))
    .map((link) => link.split('#')[0]);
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
  expect(page.match(/<h2>[^<]*/)[0]).toBe('<h2>Plan');
  expect(readFileSync(join(folder, 'tracks/dive-2.gpx'), 'utf8')).toContain('<name>Finding 4</name>');
  // Finding 3 is at 19 s, and the recording's brightness is 7/219 of its seconds.
  const seconds = brightness(join(folder, 'clips/finding-003.mp4')).map((level) => (level * 219) / 7);
  expect([seconds[0], seconds.at(-1)].map(Math.round)).toEqual([9, 24]);

  const [, typed] = await rowsOf(join(folder, 'findings.csv'), ';');
  expect(typed).toMatchObject({
    number: '2',
    note: `'${HOSTILE.replace('\u0001', ' ')}`,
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

const second = ({ see }) => see(JOB_ID).findings[1];

it('moves a job to another computer and back, and keeps what a replacement displaces', async () => {
  const { at, dataDir, path } = await packed();
  const other = scratchFolder();
  expect(await leadline('job', 'import', path, '--data-dir', other)).toMatchObject({ status: 0 });
  const [home, away] = await Promise.all([recordsIn(dataDir), recordsIn(other)]);
  const shown = ({ see }) => ['job', 'parts', 'findings', 'readings', 'dives'].map((key) => see(JOB_ID)[key]);
  expect(shown(away)).toEqual(shown(home));
  expect(filesIn(join(other, 'media'))).toEqual(filesIn(at('media')));

  away.editor.change('findings', second(away).id, { note: 'From the office' });
  await away.packs.pack({ job: JOB_ID, output: path }, work);
  const before = filesIn(dataDir);
  expect((await leadline('job', 'import', path, '--data-dir', dataDir)).stderr).toMatch(/is here already/);
  expect(filesIn(dataDir)).toEqual(before);
  await leadline('job', 'import', path, '--data-dir', dataDir, '--replace');
  const after = await recordsIn(dataDir, false);
  expect([second(after).note, after.store.stampsOf('findings', second(after).id).note.on]).toEqual([
    'From the office',
    away.store.computer.name,
  ]);
  const [kept] = readdirSync(at('jobs', 'replaced'));
  expect(readFileSync(at('jobs', 'replaced', kept), 'utf8')).toContain('<script>alert(1)');
});

it('packs the findings as they were when it began, though they are edited meanwhile', async () => {
  const [home, away] = await Promise.all([recordsIn(folderWithJob().dataDir), recordsIn()]);
  const before = home.see(JOB_ID).findings;
  const path = join(scratchFolder(), 'pier.leadline-job');
  const progress = () => home.editor.change('findings', before[1].id, { note: 'Later' });
  await home.packs.pack({ job: JOB_ID, output: path }, { ...work, progress });
  await away.packs.import({ path, replace: false }, work);
  expect([away.see(JOB_ID).findings, second(home).note]).toEqual([before, 'Later']);
});

const ARROW = [{ kind: 'arrow', from: [0.1, 0.1], to: [0.5, 0.5] }];
/** Draws on the second finding. The copy ends in `mark`, which tells it from any other. */
const drawOn = (records, dataDir, mark) =>
  records.pictures.draw({
    finding: second(records).id,
    name: 'still_0.jpg',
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
    const home = await recordsIn(dataDir);
    const output = join(scratchFolder(), 'out');
    // The recording is packed before the drawing, and must take longer than drawing does.
    if (kind === 'pack') truncateSync(at('media', 'video.mkv'), 50e6);
    await drawOn(home, dataDir, 'old');
    let drawn;
    const notes = await home[kind === 'pack' ? 'packs' : 'deliveries'][kind](
      { job: JOB_ID, output, settings: DEFAULT_SETTINGS, ffmpeg: await findFfmpeg() },
      { ...work, progress: () => (drawn ??= drawOn(home, dataDir, 'new')) },
    );
    await drawn;
    if (kind === 'pack') await (await recordsIn(away)).packs.import({ path: output, replace: false }, work);
    expect([notes, marksIn(kind === 'pack' ? join(away, 'media') : join(output, 'stills'))]).toEqual([
      [],
      ['old'],
    ]);
    expect(marksIn(at('media'))).toEqual(['new']);
  },
);

it('keeps a drawing that an import brings back while a delivery runs', async () => {
  const { at, dataDir } = folderWithJob();
  const path = join(scratchFolder(), 'out');
  const home = await recordsIn(dataDir);
  await drawOn(home, dataDir, 'old');
  await home.packs.pack({ job: JOB_ID, output: path }, work);
  await home.pictures.keepingDrawings(async () => {
    await drawOn(home, dataDir, 'new');
    await home.packs.import({ path, replace: true }, work);
  });
  expect(marksIn(at('media'))).toContain('old');
});

it('says which pictures a hand-over lacks', async () => {
  const { at, dataDir, jobFile } = folderWithJob();
  await drawOn(await recordsIn(dataDir), dataDir, 'old');
  for (const name of readdirSync(at('media'))) if (name.includes('drawn')) rmSync(at('media', name));
  const { status, stderr } = await leadline('export', jobFile, '--hand-over', at('out'));
  expect([status, marksIn(at('out', 'stills'))]).toEqual([0, []]);
  expect(stderr).toContain('The drawing is missing or damaged for 1 finding: 2.');
  expect(stderr).toMatch(/lacks pictures that are damaged or no longer here: 1 in all, such as drawn_/);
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
    [await repacked((manifest) => (manifest.version = 3)), /newer Leadline/],
    [await repacked((manifest) => (manifest.job.id = '../../abcdef')), /not the id of a job/],
    [await repacked((manifest) => (manifest.files[3].size = 1e13)), /cut short/],
    [
      await repacked(({ edits }) => edits[0].puts.push(['parts', 'a', { job: JOB_ID, order: 0 }])),
      /"name" is missing/,
    ],
    [
      await repacked(({ edits }) => edits[0].puts.push(['parts', 'a', { job: 'b', name: 'A', order: 0 }])),
      /not of its job/,
    ],
    [
      await repacked((_, write) => write('dives/second.mcap', Buffer.from('hello'))),
      /second.mcap is not an MCAP file/,
    ],
  ];
  const { packs } = await recordsIn(dataDir, false);
  const attempt = (bytes) => (
    writeFileSync(trial, bytes),
    packs.import({ path: trial, replace: true }, work)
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
  expect((await recordsIn(dataDir, false)).see(id).readings[0]).toMatchObject({
    nominalMm: 10,
    verdict: 'caution',
  });
  writeFileSync(at('dives', 'first.mcap'), 'hello');
  expect(await leadline('export', file, '--report', at('r.pdf'))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/first.mcap is not an MCAP/),
  });
});
