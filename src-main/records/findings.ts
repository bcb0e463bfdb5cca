import { randomBytes } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { columnsOf, type ChannelName } from '@shared/contract/channels';
import type { Asked } from '@shared/contract/commands';
import { partAt } from '@shared/contract/dive';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import { DRAWN_STEM, FIRST_ADDED } from '@shared/inspection/finding';
import { whereaboutsOf, type Reading, type Whereabouts } from '@shared/inspection/readings';
import { exifIn, geotag, isJpeg, withExif } from '../media/files/exif';
import { fileStamp, safeFileName, writeNew } from '../system/files';
import type { Archive } from './archive';

/** A row of telemetry this many seconds from a moment still says where the vehicle then was. */
const NEAR = 0.5;
/** The log in progress is read a little behind its writer. */
const PAST_THE_END = 2;

/** Changes to findings and readings. Each is one whole write of the file beside the log; the log itself is only read. */
export class Findings {
  private deliveries = 0;
  private readonly replaced: { dive: string; marker: number; name: string }[] = [];

  constructor(
    private readonly archive: Archive,
    private readonly mediaFolder: string,
  ) {}

  /** A marker that the live log vouches for may not have reached the disk yet. */
  async edit(edit: Asked<'editFinding'>, vouchedFor = false): Promise<void> {
    const { dive, marker } = edit;
    const { note, ...change } = edit.change;
    if (!vouchedFor) await this.markerOf(dive, marker);
    await this.archive.edit(dive, ({ findings, notes }) => ({
      findings: { ...findings, [marker]: { ...findings?.[marker], ...change } },
      notes: note === undefined ? notes : { ...notes, [marker]: note },
    }));
  }

  /** The new copy is whole on the disk before the old one goes. */
  async draw({ dive, marker, shapes, bytes }: Asked<'drawFinding'>): Promise<void> {
    const { still } = await this.markerOf(dive, marker);
    if (!still) throw new UserError('This finding has no still to draw on.');
    const exif = await readFile(join(this.mediaFolder, safeFileName(still))).then(exifIn, () => undefined);
    // A window keeps a picture by its name, so a name that has been freed must not come back.
    const stem = `${DRAWN_STEM}_${fileStamp()}_${randomBytes(4).toString('hex')}`;
    const drawn = shapes.length > 0 ? await this.save(stem, bytes, exif) : undefined;
    if (shapes.length > 0 && !drawn) throw new UserError('There is no picture to save.');
    let former: string | undefined;
    await this.archive.edit(dive, ({ findings }) => {
      former = findings?.[marker]?.drawn;
      return { findings: { ...findings, [marker]: { ...findings?.[marker], shapes, drawn } } };
    });
    if (former?.startsWith(`${DRAWN_STEM}_`) && former === safeFileName(former) && former !== drawn)
      this.replaced.push({ dive, marker, name: former });
    await this.removeReplaced();
  }

  /** A delivery reads the findings first and their pictures later, so no drawn copy goes until it has ended. */
  async keepingDrawings<T>(delivery: () => Promise<T>): Promise<T> {
    this.deliveries++;
    try {
      return await delivery();
    } finally {
      this.deliveries--;
      await this.removeReplaced();
    }
  }

  /** Returns the new marker's id. */
  async add({ dive, time, bytes, sonarFrom = bytes.length }: Asked<'addFinding'>): Promise<number> {
    const { where, read, utcMs } = await this.momentOf(dive, time);
    const exif = geotag(read, utcMs);
    const stamp = `${fileStamp(new Date(utcMs))}_replay`;
    const still = await this.save(`still_${stamp}`, bytes.subarray(0, sonarFrom), exif);
    const sonar = await this.save(`sonar_${stamp}`, bytes.subarray(sonarFrom), exif);
    const { added } = await this.archive.edit(dive, ({ added = [] }) => ({
      added: [...added, { ...where, still, sonar }],
    }));
    return FIRST_ADDED + added!.length - 1;
  }

  async whereabouts({ dive, time }: { dive: string; time: number }): Promise<Whereabouts> {
    return (await this.momentOf(dive, time)).where;
  }

  async addReadings({ dive, readings: added }: { dive: string; readings: Reading[] }): Promise<void> {
    await this.archive.edit(dive, ({ readings = [] }) => ({ readings: [...readings, ...added] }));
  }

  async editReading({ dive, reading, change }: Asked<'editReading'>): Promise<void> {
    await this.archive.edit(dive, ({ readings = [] }) => {
      if (!readings[reading]) throw new UserError('There is no such reading.');
      return { readings: readings.with(reading, { ...readings[reading], ...change }) };
    });
  }

  /** An import may have put one back in use. */
  private async removeReplaced(): Promise<void> {
    while (this.deliveries === 0 && this.replaced.length > 0) {
      const { dive, marker, name } = this.replaced.pop()!;
      try {
        if ((await this.markerOf(dive, marker)).drawn !== name) await rm(join(this.mediaFolder, name));
      } catch {
        // A copy that stays behind does no harm.
      }
    }
  }

  private async markerOf(dive: string, id: number) {
    const marker = (await this.archive.open(dive)).markers.find((each, i) => (each.id ?? i) === id);
    if (!marker) throw new UserError('There is no such finding.');
    return marker;
  }

  private async momentOf(id: string, time: number) {
    const dive = await this.archive.open(id);
    if (time > dive.duration + PAST_THE_END) throw new UserError('That time is after the end of the dive.');
    const columns = columnsOf(dive.channels);
    const width = dive.channels.length;
    const values = new Float64Array(
      new Uint8Array(this.archive.read({ id, from: time - NEAR, to: time + NEAR }).bytes).buffer,
    );
    const [row] = Array.from({ length: values.length / width }, (_, i) =>
      values.subarray(i * width, (i + 1) * width),
    ).sort((a, b) => Math.abs(a[0]! - time) - Math.abs(b[0]! - time));
    const read = (channel: ChannelName) => row?.[columns.get(channel) ?? -1] ?? NaN;
    const where = whereaboutsOf(time, read, readPlace(read), partAt(dive, time));
    return { where, read, utcMs: Date.parse(dive.startedAt) + 1000 * time };
  }

  /** Nothing, for what is no JPEG. */
  private async save(
    stem: string,
    bytes: Uint8Array,
    exif: Uint8Array | undefined,
  ): Promise<string | undefined> {
    return isJpeg(bytes) ? writeNew(this.mediaFolder, `${stem}.jpg`, withExif(bytes, exif)) : undefined;
  }
}
