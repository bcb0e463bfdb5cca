import { copyFile, mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { TRACK_FORMATS, type Dive } from '@shared/contract/dive';
import { codeOf, messageOf, UserError } from '@shared/errors';
import { CLIP } from '@shared/inspection/finding';
import { findingTitle, inspect, kept, type Finding } from '@shared/inspection/inspection';
import { sum } from '@shared/maths/scalar';
import { DiveReader } from '../log/reader';
import { args, FfmpegRun, local } from '../system/ffmpeg';
import { safeFileName } from '../system/files';
import { stepOf, type Work } from '../system/work';
import { writePieces } from '../system/write-pieces';
import { indexPage, type Handed } from './index-page';
import { sumLine, sumOf, SUMS_FILE } from './packs/checksums';
import type { ReportOrder } from './reports/document';
import { csvOf, sheetsOf } from './reports/sheets';
import { writeReport } from './reports/write-report';
import { trackPieces } from './tables/track';
import { choosePieces, inExport, type Piece } from './video/pieces';
import { exportVideo, type VideoOrder } from './video/video-export';

export interface HandOverOrder extends Omit<ReportOrder, 'format' | 'output'> {
  divesFolder: string;
  /** Absent where there is no ffmpeg. */
  video?: Omit<VideoOrder, 'output' | 'mediaFolder'>;
  semicolons: boolean;
}

/** The shares of the work that come before the videos, and before the sums. */
const REPORTED = 0.1;
const ENCODED = 0.95;

const stemOf = ({ number }: Finding) => `finding-${String(number).padStart(3, '0')}`;

/** Fills a folder for the client. */
class HandOver {
  readonly notes: string[] = [];
  private readonly missing: string[] = [];
  private readonly inspection;
  private readonly handed: Handed = { findings: new Map(), videos: [], files: [] };

  constructor(
    private readonly order: HandOverOrder,
    private readonly folder: string,
  ) {
    this.inspection = inspect(order.job, order.dives);
  }

  async fill(work: Work): Promise<void> {
    const { order, folder, handed, inspection } = this;
    if (!order.video && order.dives.some(({ media }) => media.some(({ kind }) => kind === 'video')))
      throw new UserError(
        'ffmpeg was not found, so the videos cannot be made. Install it, or give its path in Setup.',
      );
    this.notes.push(
      ...(await writeReport(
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
      await this.addDive(dive, i + 1, stepOf(work, reached(i), reached(i + 1)));
    if (this.missing.length > 0)
      this.notes.push(
        `The folder lacks pictures that are no longer here: ${this.missing.length} in all, such as ${this.missing[0]}.`,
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
    await writeFile(join(folder, 'index.html'), indexPage(inspection, order, handed));
    let sums = '';
    for (const name of (await readdir(folder, { recursive: true })).sort())
      if ((await stat(join(folder, name))).isFile())
        sums += sumLine(await sumOf(join(folder, name), work.signal), name.replaceAll('\\', '/'));
    await writeFile(join(folder, SUMS_FILE), sums);
  }

  private async addDive(logged: Dive, number: number, work: Work): Promise<void> {
    const { order, handed } = this;
    const findings = kept(this.inspection.findings).filter(({ dive }) => dive === logged.id);
    // Chapters and waypoints carry the report's numbers.
    const markers = findings.map((finding) => ({
      ...finding,
      note: `${finding.number}. ${findingTitle(finding)}`,
    }));
    const dive = { ...logged, markers, title: order.job.title || logged.title };
    for (const finding of findings) {
      const stem = `stills/${stemOf(finding)}`;
      const still = await this.copy(finding.still, stem);
      const drawn = await this.copy(finding.drawn, `${stem}-drawn`);
      handed.findings.set(finding.number!, {
        picture: drawn ?? still,
        sonar: await this.copy(finding.sonar, `${stem}-sonar`),
      });
    }
    const marked = new Set(logged.markers.flatMap(({ still, sonar }) => [still, sonar]));
    for (const [i, { name }] of logged.media
      .filter((entry) => entry.kind === 'still' && !marked.has(entry.name))
      .entries()) {
      const path = await this.copy(name, `stills/dive-${number}-still-${i + 1}`);
      if (path) handed.files.push({ label: `Dive ${number}, still ${i + 1}`, path });
    }

    const reader = new DiveReader(join(order.divesFolder, `${dive.id}.mcap`));
    try {
      for (const format of dive.track?.length ? TRACK_FORMATS : []) {
        const path = `tracks/dive-${number}.${format}`;
        const pieces = trackPieces(reader, dive, format, (i) => `Finding ${findings[i]!.number}`);
        await writePieces(await this.place(path), pieces, { signal: work.signal, progress: () => {} });
        handed.files.push({ label: `Dive ${number}, track as ${format.toUpperCase()}`, path });
      }
      const cameras = [false, true].filter((second) =>
        dive.media.some((entry) => entry.kind === 'video' && (entry.second ?? false) === second),
      );
      for (const [i, second] of cameras.entries()) {
        const video = { ...order.video!, mediaFolder: order.mediaFolder, second };
        const chosen = await choosePieces(dive, video, video.ffmpeg).catch(
          (error: unknown) => void this.notes.push(messageOf(error)),
        );
        if (!chosen) continue;
        const path = `videos/dive-${number}${second ? '-second-camera' : ''}.mp4`;
        const step = stepOf(work, i / cameras.length, (i + 1) / cameras.length);
        const output = await this.place(path);
        this.notes.push(...(await exportVideo(reader, dive, { ...video, output }, step)));
        handed.videos.push({ label: `Dive ${number}${second ? ', second camera' : ''}`, path });
        for (const finding of findings) await this.cutClip(finding, path, chosen.pieces, work.signal);
      }
    } finally {
      reader.close();
    }
  }

  /** Copied out of the dive's video, which is quick and costs no quality. */
  private async cutClip(
    finding: Finding,
    video: string,
    pieces: Piece[],
    signal: AbortSignal,
  ): Promise<void> {
    const shown = inExport(pieces, finding.time);
    const handed = this.handed.findings.get(finding.number!)!;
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

  /** Returns its path in the folder, unless it is no longer there to be copied. */
  private async copy(name: string | undefined, stem: string): Promise<string | undefined> {
    if (!name) return undefined;
    const path = stem + (extname(name).toLowerCase() === '.png' ? '.png' : '.jpg');
    try {
      await copyFile(join(this.order.mediaFolder, safeFileName(name)), await this.place(path));
      return path;
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      this.missing.push(name);
      return undefined;
    }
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
