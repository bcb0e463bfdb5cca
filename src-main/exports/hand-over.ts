import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { TRACK_FORMATS, type Dive } from '@shared/contract/dive';
import { codeOf, UserError } from '@shared/errors';
import { CLIP } from '@shared/inspection/finding';
import { findingTitle, inspect, type Finding } from '@shared/inspection/inspection';
import { kept } from '@shared/inspection/rows';
import { sum } from '@shared/maths/scalar';
import { DiveReader } from '../log/reader';
import { args, FfmpegRun, local } from '../system/ffmpeg';
import { safeFileName } from '../system/files';
import { stepOf, type Work } from '../system/work';
import { writePieces } from '../system/write-pieces';
import { indexPage, type Handed } from './index-page';
import { standingIssue, writeAsItStands } from './issuing';
import { sumLine, sumOf, SUMS_FILE } from './packs/checksums';
import type { ReportContent } from './reports/document';
import { pictureOf } from './reports/pictures';
import { csvOf, sheetsOf } from './reports/sheets';
import { writeReport } from './reports/write-report';
import { trackPieces } from './tables/track';
import type { Film } from './video/films';
import { inExport } from './video/pieces';
import { exportVideo, type VideoOrder } from './video/video-export';

export interface HandOverOrder extends ReportContent {
  divesFolder: string;
  /** Absent where there is no ffmpeg. */
  video?: Omit<VideoOrder, 'output' | 'mediaFolder' | 'levels'>;
  semicolons: boolean;
}

/** The shares of the work that come before the videos, and before the sums. */
const REPORTED = 0.1;
const ENCODED = 0.95;

const stemOf = ({ number }: Finding) =>
  `finding-${number.replace(/\d+$/, (figures) => figures.padStart(3, '0'))}`;

/** Fills a folder for the client. */
class HandOver {
  readonly notes: string[] = [];
  private readonly missing: string[] = [];
  private readonly inspection;
  private readonly handed: Handed = { findings: new Map(), files: [] };

  constructor(
    private readonly order: HandOverOrder,
    private readonly folder: string,
  ) {
    this.inspection = inspect(order.records);
  }

  async fill(work: Work): Promise<void> {
    const { order, folder, handed, inspection } = this;
    if (!order.video && order.dives.some(({ media }) => media.some(({ kind }) => kind === 'video')))
      throw new UserError(
        'ffmpeg was not found, so the videos cannot be made. Install it, or set LEADLINE_FFMPEG to its path.',
      );
    this.notes.push(
      ...(await writeAsItStands(
        { ...order, format: 'pdf', output: join(folder, 'report.pdf') },
        stepOf(work, 0, REPORTED),
      )),
    );
    const recorded = order.dives.map(
      ({ media, duration }) =>
        1 + sum(media.map((entry) => (entry.kind === 'video' ? (entry.duration ?? duration) : 0))),
    );
    const reached = (i: number) =>
      REPORTED + ((ENCODED - REPORTED) * sum(recorded.slice(0, i))) / sum(recorded);
    for (const [i, dive] of order.dives.entries())
      await this.addDive(dive, stepOf(work, reached(i), reached(i + 1)));
    if (this.missing.length > 0)
      this.notes.push(
        `The folder lacks pictures that are damaged or no longer here: ${this.missing.length} in all, such as ${this.missing[0]}.`,
      );

    const clips = [...handed.findings].flatMap(([number, { clip }]) =>
      clip ? [[number, clip] as const] : [],
    );
    await writeReport(
      { ...order, clips, format: 'xlsx', output: join(folder, 'findings-and-readings.xlsx') },
      stepOf(work, ENCODED, ENCODED),
    );
    for (const sheet of sheetsOf(inspection, { ...order, clips }))
      await writeFile(join(folder, `${sheet.name.toLowerCase()}.csv`), csvOf(sheet, order.semicolons));
    await writeFile(
      join(folder, 'index.html'),
      indexPage(inspection, { ...order, issue: standingIssue(order) }, handed),
    );
    let sums = '';
    for (const name of (await readdir(folder, { recursive: true })).sort())
      if ((await stat(join(folder, name))).isFile())
        sums += sumLine(await sumOf(join(folder, name), work.signal), name.replaceAll('\\', '/'));
    await writeFile(join(folder, SUMS_FILE), sums);
  }

  private async addDive(logged: Dive, work: Work): Promise<void> {
    const { order, handed, inspection } = this;
    const { job, levels } = order.records;
    const number = inspection.dives.findIndex(({ id }) => id === logged.id) + 1;
    const findings = kept(inspection.findings).filter(({ dive }) => dive === logged.id);
    const titles = new Map(
      findings.map((finding) => [finding.id, `${finding.number}. ${findingTitle(finding)}`]),
    );
    // Chapters and waypoints carry the report's numbers.
    const markers = logged.markers.map((marker) => ({ ...marker, note: titles.get(marker.id!)! }));
    const dive = { ...logged, markers, title: job.title };
    for (const finding of findings) await this.addPictures(finding);
    const stills = dive.media.filter(({ kind }) => kind === 'still');
    for (const [i, { name }] of stills.entries()) {
      const path = await this.copy(name, `stills/dive-${number}-still-${i + 1}`);
      if (path) handed.files.push({ label: `Dive ${number}, still ${i + 1}`, path });
    }

    const reader = new DiveReader(join(order.divesFolder, `${dive.id}.mcap`));
    try {
      for (const format of dive.track?.length ? TRACK_FORMATS : []) {
        const path = `tracks/dive-${number}.${format}`;
        const pieces = trackPieces(reader, dive, format, 'Finding');
        await writePieces(await this.place(path), pieces, { signal: work.signal, progress: () => {} });
        handed.files.push({ label: `Dive ${number}, track as ${format.toUpperCase()}`, path });
      }
      const films = order.films.filter((film) => film.dive === dive.id);
      for (const [i, film] of films.entries()) {
        const video = { ...order.video!, ...film.choice, levels: { datum: job.datum, rows: levels } };
        const step = stepOf(work, i / films.length, (i + 1) / films.length);
        const notes = await exportVideo(
          reader,
          dive,
          { ...video, output: await this.place(film.path) },
          step,
        );
        this.notes.push(...notes.map((text) => `${film.label}: ${text}`));
        for (const finding of findings) await this.cutClip(finding, film, work.signal);
      }
      this.notes.push(...reader.damage.map((text) => `${dive.id}: ${text}`));
    } finally {
      reader.close();
    }
  }

  private async addPictures(finding: Finding): Promise<void> {
    const handed: { pictures: string[]; sonar?: string } = { pictures: [] };
    const counts = { still: 0, sonar: 0 };
    for (const { name, drawn, kind } of finding.pictures) {
      const count = ++counts[kind === 'sonar' ? kind : 'still'];
      const stem = `stills/${stemOf(finding)}${kind === 'sonar' ? '-sonar' : ''}${count > 1 ? `-${count}` : ''}`;
      const plain = await this.copy(name, stem);
      const path = (drawn && (await this.copy(drawn, `${stem}-drawn`))) ?? plain;
      if (kind === 'sonar' && !handed.sonar) handed.sonar = path;
      else if (path) handed.pictures.push(path);
    }
    this.handed.findings.set(finding.number, handed);
  }

  /** Copied out of the dive's video, which is quick and costs no quality. */
  private async cutClip(finding: Finding, { path: video, pieces }: Film, signal: AbortSignal): Promise<void> {
    const shown = inExport(pieces, finding.time);
    const handed = this.handed.findings.get(finding.number)!;
    if (!shown || handed.clip) return;
    signal.throwIfAborted();
    const from = Math.max(shown.start, shown.at - CLIP.before);
    const to = Math.min(shown.end, shown.at + CLIP.after);
    const path = `clips/${stemOf(finding)}.mp4`;
    const cutting = args`-ss ${from.toFixed(3)} -i ${local(resolve(this.folder, video))} -t ${(to - from).toFixed(3)}
      -map 0:v -map 0:a -map_chapters -1 -c copy -movflags +faststart ${local(await this.place(path))}`;
    const run = new FfmpegRun(this.order.video!.ffmpeg, cutting);
    if (!(await run.ended))
      throw new UserError(`ffmpeg could not make the clip of finding ${finding.number} (${run.lastLine}).`);
    handed.clip = path;
  }

  /** Returns its path in the folder, unless it is gone or cut short. */
  private async copy(name: string, stem: string): Promise<string | undefined> {
    const bytes = await readFile(join(this.order.mediaFolder, safeFileName(name))).catch((error: unknown) =>
      codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error as Error),
    );
    const picture = bytes && pictureOf(bytes);
    if (!picture) return void this.missing.push(name);
    const path = `${stem}.${picture.type}`;
    await writeFile(await this.place(path), bytes);
    return path;
  }

  private async place(path: string): Promise<string> {
    await mkdir(resolve(this.folder, path, '..'), { recursive: true });
    return resolve(this.folder, path);
  }
}

/** Makes `folder`, which must not exist. A failure leaves none. Returns what the user should know of the result. */
export async function handOver(order: HandOverOrder, folder: string, work: Work): Promise<string[]> {
  await mkdir(folder);
  const handing = new HandOver(order, folder);
  try {
    await handing.fill(work);
    return [...new Set(handing.notes)];
  } catch (error) {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    throw error;
  }
}
