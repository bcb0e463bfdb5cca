import { readFile } from 'node:fs/promises';
import { release } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { wetTestText } from '@shared/contract/wet-test';
import { version } from '../../package.json';
import type { Context } from '../context/context';
import type { Instruments } from '../instruments/instruments';
import { fileStamp, safeFileName, saveExport, sizeOf } from '../system/files';
import { withoutCredentials } from '../system/network';
import { FOLDERS } from '../system/paths';
import type { VehicleInUse } from '../vehicles/vehicle-in-use';
import { LastDive } from './last-dive';
import type { Workshop } from './workshop';

const JOURNAL_LINES = 1000;
const MAX_BUNDLED_LOG_BYTES = 32e6;

/** One file with all that is needed to find a fault from afar. */
export class SupportBundle {
  private readonly journal: string[] = [];
  private readonly lastDive: LastDive;

  constructor(
    private readonly context: Context,
    private readonly workshop: Workshop,
    private readonly vehicles: VehicleInUse,
    private readonly instruments: Instruments,
  ) {
    this.lastDive = new LastDive(context);
    let noted = new Set<string | undefined>();
    context.published.on('patch', () => {
      const { alarms, flight, connection, video, camera } = context.published.state;
      const texts = new Set([
        ...[...alarms, ...(flight?.alarms ?? [])].map(({ text }) => text),
        connection.problem,
        video.problem,
        camera?.problem,
      ]);
      for (const text of texts)
        if (text && !noted.has(text)) this.journal.push(`${new Date().toISOString()} ${text}`);
      this.journal.splice(0, this.journal.length - JOURNAL_LINES);
      noted = texts;
    });
  }

  /** The station's state holds settings only as a window sees them, without credentials; so do the dive logs. */
  async save(): Promise<string> {
    this.context.published.refuseWhileArmed('save a support bundle');
    const { published, options } = this.context;
    const text = (content: string) => new TextEncoder().encode(withoutCredentials(content));
    const json = (value: unknown) => text(JSON.stringify(value, null, 2));
    const { settings, ...state } = published.state;
    const newest = await this.lastDive.logName();
    const log = join(options.dataDir, FOLDERS.dives, newest);
    const files = {
      'about.json': json({
        version: 1,
        leadline: version,
        platform: `${process.platform} ${process.arch} ${release()}`,
        runtime: process.versions,
      }),
      'settings.json': json(settings),
      'state.json': json(state),
      'doctor.json': json(await this.workshop.doctor()),
      'wet-test.txt': text(wetTestText(settings.wetTest.answers, settings.wetTest.notes)),
      'events.log': text(this.journal.join('\n')),
      'bus.hex': text(this.workshop.monitor.capture()),
      ...Object.fromEntries(
        this.instruments.captures().map(([id, bytes]) => [`instruments/${id}.raw`, bytes]),
      ),
      ...Object.fromEntries(
        this.vehicles.bench.files.map((file) => [`vehicle/${safeFileName(file.name)}`, text(file.text)]),
      ),
      ...(newest && (await sizeOf(log)) < MAX_BUNDLED_LOG_BYTES && { [newest]: await readFile(log) }),
    };
    // Stored, not deflated: compressing would hold up this thread, and with it the serial port.
    return saveExport(options.dataDir, `leadline-support_${fileStamp()}.zip`, zipSync(files, { level: 0 }));
  }
}
