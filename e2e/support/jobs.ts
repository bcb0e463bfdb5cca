import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TYPE_LISTS } from '../../src-shared/inspection/lists';
import { displaced } from '../../src-shared/navigation/geodesy';
import { writeDive } from './dives';
import { runProgram, scratchFolder } from './processes';

export const JOB_ID = '0123456789ab';
/** Leadline itself wrote it, and it is never written again. */
export const PACKED_JOB = 'e2e/fixtures/format-2/job.leadline-job';
export const HOSTILE = '=1+1,"x" <script>alert(1)</script> & \u0001';
export const SCRIPTS = ['Свая треснула', 'Ρωγμή', '支柱に亀裂', '부식', 'رصيف', 'סדק', 'किनारा', 'รอยแตก'];

const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', '-y', ...args]);
const placeAt = (time) => displaced({ lat: 59.9, lon: 10.7 }, [0.6 * time, 6 * Math.sin(time / 4)]);

/**
 * A data folder of format 1, with one job, on two dives of 30 s, the first of which is recorded. Finding 1 is at 1 s and has no
 * picture; the rest share `findings` stills between them, which are copies of `still`.
 */
export function folderWithJob({
  findings = 4,
  still = undefined,
  size = '640x360',
  notes = [HOSTILE, SCRIPTS.join('\n')],
  settings = {},
} = {}) {
  const dataDir = scratchFolder();
  const at = (...path) => join(dataDir, ...path);
  for (const folder of ['dives', 'media', 'jobs']) mkdirSync(at(folder));
  if (!still)
    ffmpeg(
      '-f',
      'lavfi',
      '-i',
      `testsrc2=s=${size},noise=alls=12`,
      '-frames:v',
      '1',
      '-q:v',
      '2',
      (still = at('model.jpg')),
    );
  // Its brightness is 8 times its seconds, so a frame says when it is from.
  ffmpeg(
    '-f',
    'lavfi',
    '-i',
    'color=s=2x2:r=25:d=28,format=yuv420p,geq=lum=16+7*T:cb=128:cr=128,scale=320:180:flags=neighbor,setsar=1',
    '-preset',
    'ultrafast',
    at('media', 'video.mkv'),
  );
  const parts = [
    { name: 'Pile 1', nominalMm: 12 },
    { name: 'Pile 2', nominalMm: 12, description: 'Outer row' },
    { name: '1-2' },
    { name: 'Anode 1' },
  ];
  const job = {
    version: 1,
    types: TYPE_LISTS.pier,
    severities: ['Note', 'Minor', 'Moderate', 'Major', 'Critical'],
    loss: { caution: 0.1, alarm: 0.2 },
    ranges: [{ name: 'CP', unit: 'mV', min: -1100, max: -800 }],
    id: JOB_ID,
    createdAt: '2026-03-01T08:00:00.000Z',
    title: 'North pier, annual',
    client: 'Port of Åsen',
    site: 'Berth 4',
    asset: 'North pier',
    conclusion: 'Pile 1 needs repair this season.',
    parts,
  };
  writeFileSync(at('jobs', `${JOB_ID}.json`), JSON.stringify(job));
  writeFileSync(
    at('settings.json'),
    JSON.stringify({
      version: 1,
      report: { company: 'Deep Survey Ltd' },
      overlay: { logo: `data:image/png;base64,${readFileSync('assets/icon.png', 'base64')}` },
      ...settings,
    }),
  );

  for (const [number, id] of ['first', 'second'].entries()) {
    const own = Array.from({ length: findings / 2 }, (_, i) => ({
      k: 2 * i + number,
      time: 12 + (14 * i) / (findings / 2),
    }));
    for (const { k } of own) copyFileSync(still, at('media', `still_${k}.jpg`));
    const lists = { preDive: ['Propellers clear'], postDive: ['Rinse'] };
    writeDive(at('dives', `${id}.mcap`), 30, {
      note: '',
      header: { simulated: false, utcOffset: 330, startedAt: `2026-03-0${number + 1}T10:00:00.000Z` },
      placeAt: (time) => placeAt(time + 30 * number),
      events: [
        ['checklist', 0, { automatic: [], preDive: lists.preDive, postDive: [], lists }],
        ...(number === 0 ? [['media', 0, { name: 'video.mkv', kind: 'video', time: 0, duration: 28 }]] : []),
        ...own.map(({ k, time }) => ['marker', time, { still: `still_${k}.jpg`, part: parts[k % 3].name }]),
      ],
    });
    const reading = { time: 15, depth: 4.6, heading: 1, part: 'Pile 1' };
    const annotations = {
      ...{ version: 1, job: JOB_ID },
      notes: Object.fromEntries(own.map(({ k }, i) => [i + 1, notes[k % notes.length]])),
      findings: {
        ...(number === 1 && { 0: { omitted: true } }),
        ...Object.fromEntries(
          own.map(({ k }, i) => [i + 1, { type: job.types[k % 8], severity: job.severities[4 - (k % 5)] }]),
        ),
      },
      readings:
        number === 0
          ? [
              { ...reading, name: 'Thickness', unit: 'mm', value: 9 },
              { ...reading, name: 'CP', unit: 'mV', value: -950.5, typed: true },
            ]
          : [],
    };
    writeFileSync(at('dives', `${id}.json`), JSON.stringify(annotations));
  }
  return { dataDir, at, jobFile: at('jobs', `${JOB_ID}.json`) };
}

/** Converts one file or several with LibreOffice, in a profile of its own, and returns the folder of the result. */
export async function converted(paths, filter) {
  const folder = scratchFolder();
  await runProgram('soffice', [
    `-env:UserInstallation=file://${folder}/profile`,
    '--headless',
    '--convert-to',
    filter,
    '--outdir',
    folder,
    ...[paths].flat(),
  ]);
  return folder;
}

export const pdfText = async (path) => (await runProgram('pdftotext', ['-layout', path, '-'])).stdout;
