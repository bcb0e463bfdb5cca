import { join } from 'node:path';
import { channelsFor } from '@shared/contract/channels';
import { ownOffset } from '@shared/contract/overlay';
import type { StationState } from '@shared/contract/state';
import type { DiveMedia } from '@shared/dives/dive';
import { isReading } from '@shared/instruments/kind';
import { DiveLog } from '../../dives/dive-log';
import { DIVE_FORMAT_VERSION } from '../../dives/format';
import type { FlightSession } from '../../link/flight-session';
import { monotonic } from '../../system/clock';
import { fileStamp } from '../../system/files';
import type { Context } from './context';
import { FOLDERS } from '../../system/paths';
import type { VehicleLink } from './vehicle-link';
import type { InstrumentCommands } from '../instrument-commands';
import type { MediaCommands } from '../media-commands';
import type { VehicleCommands } from '../vehicle-commands';

/** Bus traffic from before the link came up, which holds the vehicle's identity. */
const EARLY_TRAFFIC = 16;

/** Feeds the dive log, from the first reply of a connection to its end. */
export class DiveLogging {
  log: DiveLog | undefined;
  private alarms = new Set<string>();
  private lastInput = '';
  private lastId = '';
  private everArmed = false;
  private automatic: StationState['checklist']['automatic'] = [];
  private finishing: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    vehicleLink: VehicleLink,
    private readonly media: MediaCommands,
    private readonly vehicles: VehicleCommands,
    instruments: InstrumentCommands,
    private readonly onFinished: (id: string) => void,
  ) {
    vehicleLink.on('session', (session) => this.follow(session)).on('ended', () => void this.finish());
    media.on('media', (entry) => this.logMedia(entry));
    instruments
      .on('traffic', (id, { direction, bytes, at }) =>
        this.log?.add(`instrument/${direction}`, { id, bytes }, at),
      )
      .on('heard', (id, heard) => isReading(heard) && this.log?.add('instrument/reading', { id, ...heard }));
    context.published.on('patch', (patch) => this.logState(patch));
    context.clients.on('input', (input) => {
      const text = JSON.stringify(input);
      if (text !== this.lastInput) this.log?.add('input', input);
      this.lastInput = text;
    });
  }

  finish(): Promise<void> {
    const {
      log,
      context: { published },
    } = this;
    const { dive } = published.state;
    if (!log || !dive) return this.finishing;
    this.log = undefined;
    published.set({ dive: null });
    published.alarm('log', 'alarm', false);
    return (this.finishing = Promise.all([this.finishing, log.finish()]).then(() => this.onFinished(dive)));
  }

  private follow(session: FlightSession): void {
    const early: ['bus/sent' | 'bus/received', Uint8Array][] = [];
    session.on('telemetry', (rows) => this.log?.add('telemetry', rows));
    session.on('bus', (direction, bytes) => {
      const entry: (typeof early)[number] = [`bus/${direction}`, new Uint8Array(bytes)];
      if (this.log) this.log.add(...entry);
      else if (early.push(entry) > EARLY_TRAFFIC) early.shift();
    });
    session.on('status', ({ link }) => {
      if (this.log || link === 'searching') return;
      const log = this.begin();
      for (const entry of early) log.add(...entry, log.data.startedAt);
    });
  }

  begin(): DiveLog {
    const { published, options } = this.context;
    const {
      vehicle: { vehicle },
      connection: { simulated },
    } = published.state;
    const now = new Date();
    const stamp = `dive_${fileStamp(now)}`;
    const id = (this.lastId = this.lastId.startsWith(stamp) ? `${this.lastId}b` : stamp);
    const thrusters = vehicle.thrusters.map((thruster) => ({ id: thruster.id }));
    const header = {
      version: DIVE_FORMAT_VERSION,
      startedAt: now.toISOString(),
      utcOffset: ownOffset(now.getTime()),
      vehicle: vehicle.name,
      simulated,
      thrusters,
      channels: channelsFor(vehicle),
    };
    const log = new DiveLog(
      { path: join(options.dataDir, FOLDERS.dives, `${id}.mcap`), header, startedAt: monotonic() },
      (cause) =>
        published.alarm(
          'log',
          'alarm',
          this.log === log &&
            cause &&
            `The dive is not being logged: ${cause}. Flight is not affected, and the last ten minutes are saved if you mend this before you disconnect.`,
        ),
    );
    [this.log, this.alarms, this.lastInput, this.everArmed] = [log, new Set(), '', false];
    this.logState({ ...published.state, routineResult: null, flown: null });
    for (const entry of this.media.current) this.logMedia(entry);
    published.set({ dive: id, divesRevision: published.state.divesRevision + 1 });
    return log;
  }

  private logMedia(entry: DiveMedia): void {
    this.log?.add('media', { ...entry, time: entry.time - this.log.data.startedAt });
  }

  private logState({
    flight,
    alarms,
    vehicle,
    settings,
    camera,
    checklist,
    routineResult,
    instruments,
    flown,
  }: Partial<StationState>): void {
    const {
      log,
      context: {
        published: { state },
      },
    } = this;
    if (!log) return;
    if (flight) log.add('status', flight);
    if (vehicle) log.add('vehicle', { files: this.vehicles.bench.files });
    if (settings) log.add('settings', { ...settings, overlay: { ...settings.overlay, logo: '' } });
    if (camera) log.add('camera', camera);
    if (instruments) log.add('instrument/health', { instruments });
    if (flown) log.add('mission', flown.mission);
    if (routineResult) log.add('test', routineResult);
    // The record of the console's own checks is how they stood when the pilot first armed.
    if (!this.everArmed) this.automatic = state.checklist.automatic;
    this.everArmed ||= flight?.armed === true;
    if (checklist ?? settings)
      log.add('checklist', {
        ...state.checklist,
        automatic: this.automatic,
        lists: state.settings.checklists,
      });
    if (!(flight ?? alarms)) return;
    const active = [...state.alarms, ...(state.flight?.alarms ?? [])];
    for (const alarm of active) if (!this.alarms.has(alarm.id + alarm.level)) log.add('alarm', alarm);
    this.alarms = new Set(active.map(({ id, level }) => id + level));
  }
}
