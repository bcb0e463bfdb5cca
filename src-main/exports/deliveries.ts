import { join } from 'node:path';
import type { Asked } from '@shared/contract/commands';
import type { TrackFormat } from '@shared/contract/dive';
import type { ReportFormat } from '@shared/contract/job-commands';
import type { Settings } from '@shared/contract/settings';
import { chosenLayout } from '@shared/display/overlay-layout';
import type { UnitSystem } from '@shared/display/units';
import { inspect } from '@shared/inspection/inspection';
import { DiveReader } from '../log/reader';
import type { Records } from '../records/records';
import type { Ffmpeg } from '../system/ffmpeg';
import { FOLDERS } from '../system/paths';
import { SerialQueue } from '../system/serial-queue';
import type { Work } from '../system/work';
import { writePieces } from '../system/write-pieces';
import { gatherDive, gatherJob, liveDives, refuseLive, type Gathered, type Wanted } from '../records/gather';
import { handOver } from './hand-over';
import { issueReport, writeAsItStands } from './issuing';
import type { ReportContent } from './reports/document';
import { writeReport } from './reports/write-report';
import { csvPieces } from './tables/csv';
import { trackPieces } from './tables/track';
import { planFilms } from './video/films';
import { exportVideo, type VideoOrder } from './video/video-export';

export interface Delivery extends Wanted {
  settings: Pick<Settings, 'units' | 'position' | 'report' | 'overlay' | 'csvSemicolons'>;
  ffmpeg?: Ffmpeg;
}

export type DiveExport =
  | { kind: 'csv'; semicolons?: boolean }
  | { kind: TrackFormat }
  | ({ kind: 'video' } & Omit<VideoOrder, 'output' | 'units' | 'mediaFolder' | 'levels'>);

type Report = Delivery & { output: string; format: ReportFormat };

/** What leaves this computer for a client. Each returns what the user should know of it. */
export class Deliveries {
  private readonly issuing = new SerialQueue();

  constructor(
    private readonly dataDir: string,
    private readonly records: Records,
  ) {}

  /** A table, a track or a video. Returns what could not be read as well. */
  async ofDive(
    order: DiveExport & { id: string; output: string; units: UnitSystem },
    work: Work,
  ): Promise<Record<'damage' | 'notes', string[]>> {
    const { id, output, units } = order;
    const { records, dives } = gatherDive(this.records, id, { anyway: true });
    const [dive] = dives as [Gathered['dives'][number]];
    const reader = new DiveReader(this.records.archive.pathOf(id));
    const notes = [...records.problems];
    try {
      if (order.kind === 'video') {
        const levels = { datum: records.job.datum, rows: records.levels };
        const mediaFolder = join(this.dataDir, FOLDERS.media);
        notes.push(...(await exportVideo(reader, dive, { ...order, mediaFolder, levels }, work)));
      } else if (order.kind === 'csv')
        await writePieces(output, csvPieces(reader, dive, units, order.semicolons), work);
      else await writePieces(output, trackPieces(reader, dive, order.kind), work);
      return { damage: reader.damage, notes };
    } finally {
      reader.close();
    }
  }

  diveReport(
    { dive, output, format, ...delivery }: Report & { dive: string },
    work: Work,
  ): Promise<string[]> {
    return this.records.pictures.keepingDrawings(async () => {
      const content = await this.contentOf(gatherDive(this.records, dive, delivery), delivery, false);
      return writeReport({ ...content, output, format }, work);
    });
  }

  jobReport({ output, format, ...delivery }: Report & { job: string }, work: Work): Promise<string[]> {
    return this.ofJob(delivery, (content) => writeAsItStands({ ...content, output, format }, work));
  }

  /** Returns the name of its file, among those that have been issued. */
  async issue(
    order: Delivery & Asked<'issueReport'>,
    work: Work,
  ): Promise<{ file: string; notes: string[] }> {
    await refuseLive(this.dataDir, this.records, order.job);
    return this.issuing.run(() =>
      this.ofJob(order, (content) =>
        issueReport(content, order, (issue) => this.records.jobs.addIssue(issue), work),
      ),
    );
  }

  async handOver(
    { output, ...delivery }: Delivery & { job: string; output: string },
    work: Work,
  ): Promise<string[]> {
    const { ffmpeg, settings } = delivery;
    const { units, position, overlay, csvSemicolons: semicolons } = settings;
    const dressing = { units, position, layout: chosenLayout(overlay), logo: overlay.logo };
    const video = ffmpeg && { ffmpeg, ...dressing, keepsReserve: true };
    const divesFolder = join(this.dataDir, FOLDERS.dives);
    await refuseLive(this.dataDir, this.records, delivery.job);
    return this.ofJob(delivery, (content) =>
      handOver({ ...content, divesFolder, video, semicolons }, output, work),
    );
  }

  /** What is read is of one moment, and the pictures that it names stay until it is written. */
  private async ofJob<T>(
    delivery: Delivery & { job: string },
    write: (content: ReportContent) => Promise<T>,
  ): Promise<T> {
    const { records } = this;
    const { id } = await records.jobs.get(delivery.job);
    const live = await liveDives(this.dataDir, records, id);
    return records.pictures.keepingDrawings(async () =>
      write(await this.contentOf(gatherJob(records, id, delivery, live), delivery, true)),
    );
  }

  private async contentOf(
    { records, dives }: Gathered,
    { ffmpeg, settings }: Delivery,
    whole: boolean,
  ): Promise<ReportContent> {
    const { units, position, report, overlay } = settings;
    const { dataDir } = this;
    const mediaFolder = join(dataDir, FOLDERS.media);
    const ids = inspect(records).dives.map(({ id }) => id);
    const { films, missing } = await planFilms(dives, (id) => ids.indexOf(id) + 1, { mediaFolder, ffmpeg });
    const { job } = records;
    const owned = this.records.store.all('jobs').flatMap(({ charts }) => charts);
    return {
      ...{ records, dives, whole, films, ffmpeg, mediaFolder, missingVideo: missing },
      ...{ units, ...report, coordinates: position.coordinates, logo: overlay.logo },
      charts: {
        folder: join(dataDir, FOLDERS.charts),
        ...(job.id ? { only: job.charts } : { except: owned }),
      },
      issuedFolder: join(dataDir, FOLDERS.issued),
    };
  }
}
