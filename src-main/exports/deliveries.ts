import { join } from 'node:path';
import type { ResultOf } from '@shared/contract/commands';
import type { Dive, TrackFormat } from '@shared/contract/dive';
import type { ReportFormat } from '@shared/contract/job-commands';
import type { Settings } from '@shared/contract/settings';
import { chosenLayout } from '@shared/display/overlay-layout';
import type { UnitSystem } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { DiveReader } from '../log/reader';
import { describeDive } from '../records/annotations';
import type { Archive } from '../records/archive';
import type { Findings } from '../records/findings';
import type { JobLibrary } from '../records/job-library';
import type { Ffmpeg } from '../system/ffmpeg';
import { FOLDERS } from '../system/paths';
import { SerialQueue } from '../system/serial-queue';
import type { Work } from '../system/work';
import { writePieces } from '../system/write-pieces';
import { handOver } from './hand-over';
import { packJob, readEdits } from './packs/pack';
import { importJob } from './packs/unpack';
import type { ReportContent, ReportOrder } from './reports/document';
import { writeReport } from './reports/write-report';
import { csvPieces } from './tables/csv';
import { trackPieces } from './tables/track';
import { exportVideo, type VideoOrder } from './video/video-export';

export interface Delivery {
  output: string;
  settings: Pick<Settings, 'units' | 'position' | 'report' | 'overlay' | 'csvSemicolons'>;
  ffmpeg?: Ffmpeg;
  /** The dive that is still being logged. */
  live?: string | null;
}

export type DiveExport =
  | { kind: 'csv'; semicolons?: boolean }
  | { kind: TrackFormat }
  | ({ kind: 'video' } & Omit<VideoOrder, 'output' | 'units' | 'mediaFolder'>);

const STILL_LIVE = 'The dive was still going on when this was written.';

/** What leaves this computer: reports, a client's folder and packed jobs. Each returns what the user should know of it. */
export class Deliveries {
  private readonly turns = new SerialQueue();

  constructor(
    private readonly dataDir: string,
    private readonly archive: Archive,
    private readonly jobs: JobLibrary,
    private readonly findings: Findings,
  ) {}

  /** A table, a track or a video. Returns what could not be read as well. */
  async ofDive(
    order: DiveExport & { id: string; output: string; units: UnitSystem },
    work: Work,
  ): Promise<Record<'damage' | 'notes', string[]>> {
    const { id, output, units } = order;
    const reader = new DiveReader(this.archive.pathOf(id));
    try {
      const dive = await describeDive(reader, reader.path, id);
      if (order.kind === 'video') {
        const mediaFolder = join(this.dataDir, FOLDERS.media);
        const notes = await exportVideo(reader, dive, { ...order, mediaFolder }, work);
        return { damage: reader.damage, notes };
      }
      const pieces =
        order.kind === 'csv'
          ? csvPieces(reader, dive, units, order.semicolons)
          : trackPieces(reader, dive, order.kind);
      await writePieces(output, pieces, work);
      return { damage: reader.damage, notes: [] };
    } finally {
      reader.close();
    }
  }

  /** `dive` is an id, or a dive that has been opened from anywhere. */
  diveReport(
    { dive: given, format, ...delivery }: Delivery & { dive: string | Dive; format: ReportFormat },
    work: Work,
  ): Promise<string[]> {
    return this.deliver(
      async () => {
        const dive = typeof given === 'string' ? await this.dive(given, delivery.live) : given;
        return { dive, ...(await this.jobs.jobFor(dive)) };
      },
      async ({ dive, job, problems }) => [
        ...problems,
        ...(await writeReport({ ...this.order(delivery), job, dives: [dive], whole: false, format }, work)),
      ],
    );
  }

  jobReport(
    { job, format, ...delivery }: Delivery & { job: string; format: ReportFormat },
    work: Work,
  ): Promise<string[]> {
    return this.deliver(
      () => this.whole(job, delivery.live),
      (whole) => writeReport({ ...this.order(delivery), ...whole, format }, work),
    );
  }

  handOver({ job, ...delivery }: Delivery & { job: string }, work: Work): Promise<string[]> {
    const { output, ffmpeg, settings } = delivery;
    const { units, position, overlay, csvSemicolons: semicolons } = settings;
    const dressing = { units, position, layout: chosenLayout(overlay), logo: overlay.logo };
    const video = ffmpeg && { ffmpeg, ...dressing, keepsReserve: true };
    const divesFolder = join(this.dataDir, FOLDERS.dives);
    const order = { ...this.order(delivery), divesFolder, video, semicolons };
    return this.deliver(
      () => this.whole(job, delivery.live),
      (whole) => handOver({ ...order, ...whole }, output, work),
    );
  }

  pack({ job: id, output }: { job: string; output: string }, work: Work): Promise<string[]> {
    return this.deliver(
      async () => {
        const { job, dives } = await this.whole(id);
        return { job, dives, edits: await readEdits(this.dataDir, dives) };
      },
      (content) => packJob(this.dataDir, content, output, work),
    );
  }

  import({ path, replace }: { path: string; replace: boolean }, work: Work): Promise<ResultOf<'importJob'>> {
    return importJob(this.dataDir, path, replace, work, this.turns);
  }

  /** What is read is of one moment, and the pictures that it names stay until it is written. */
  private deliver<T>(read: () => Promise<T>, write: (content: T) => Promise<string[]>): Promise<string[]> {
    return this.findings.keepingDrawings(async () =>
      write(await this.turns.run(() => this.archive.betweenEdits(read))),
    );
  }

  private async dive(id: string, live?: string | null): Promise<Dive> {
    return { ...(await this.archive.open(id)), ...(id === live && { damage: [STILL_LIVE] }) };
  }

  /** A report that quietly lacked a dive would be worse than none. */
  private async whole(
    id: string,
    live?: string | null,
  ): Promise<Pick<ReportContent, 'job' | 'dives' | 'whole'>> {
    const job = await this.jobs.read(id);
    const { dives: members, problems } = await this.jobs.divesOf(id);
    if (problems.length > 0) throw new UserError(`${problems[0]} Mend it, or take that dive out of the job.`);
    const dives = [];
    for (const member of members) dives.push(await this.dive(member.id, live));
    return { job, dives, whole: true };
  }

  private order(delivery: Delivery): Omit<ReportOrder, 'job' | 'dives' | 'whole' | 'format'> {
    const {
      output,
      ffmpeg,
      settings: { units, position, report, overlay },
    } = delivery;
    const mediaFolder = join(this.dataDir, FOLDERS.media);
    const chartsFolder = join(this.dataDir, FOLDERS.charts);
    const style = { units, ...report, coordinates: position.coordinates, logo: overlay.logo };
    return { output, ffmpeg, ...style, mediaFolder, chartsFolder };
  }
}
