import { join } from 'node:path';
import { channelsFor } from '@shared/contract/channels';
import type { StationState } from '@shared/contract/state';
import type { DiveMedia } from '@shared/dives/dive';
import { DiveLog } from '../dives/dive-log';
import { DIVE_FORMAT_VERSION } from '../dives/format';
import type { FlightSession } from '../flight/session';
import { monotonic } from '../system/clock';
import { fileStamp } from '../system/files';
import { FOLDERS, type Context } from './context';
import type { Flying } from './flying';
import type { Media } from './media';
import type { Vehicles } from './vehicles';

/** Bus traffic from before the link came up, which holds the vehicle's identity. */
const EARLY_TRAFFIC = 16;

/** Feeds the dive log, from the first reply of a connection to its end. */
export class Logging {
  log: DiveLog | undefined;
  private alarms = new Set<string>();
  private lastInput = '';
  private lastId = '';
  private everArmed = false;
  private automatic: StationState['checklist']['automatic'] = [];
  private finishing: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    flying: Flying,
    private readonly media: Media,
    private readonly vehicles: Vehicles,
    private readonly onFinished: (id: string) => void,
  ) {
    flying.on('session', (session) => this.follow(session)).on('ended', () => void this.finish());
    media.on('media', (entry) => this.logMedia(entry));
    context.board.on('patch', (patch) => this.logState(patch));
    context.clients.on('input', (input) => {
      const text = JSON.stringify(input);
      if (text !== this.lastInput) this.log?.add('input', input);
      this.lastInput = text;
    });
  }

  finish(): Promise<void> {
    const {
      log,
      context: { board },
    } = this;
    const { dive } = board.state;
    if (!log || !dive) return this.finishing;
    this.log = undefined;
    board.set({ dive: null });
    board.alarm('log', 'alarm', false);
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

  private begin(): DiveLog {
    const { board, options } = this.context;
    const {
      vehicle: { vehicle },
      connection: { simulated },
    } = board.state;
    const now = new Date();
    const stamp = `dive_${fileStamp(now)}`;
    const id = (this.lastId = this.lastId.startsWith(stamp) ? `${this.lastId}b` : stamp);
    const thrusters = vehicle.thrusters.map((thruster) => ({ id: thruster.id }));
    const header = {
      version: DIVE_FORMAT_VERSION,
      startedAt: now.toISOString(),
      vehicle: vehicle.name,
      simulated,
      thrusters,
      channels: channelsFor(vehicle),
    };
    const log = new DiveLog(
      { path: join(options.dataDir, FOLDERS.dives, `${id}.mcap`), header, startedAt: monotonic() },
      (cause) =>
        board.alarm(
          'log',
          'alarm',
          this.log === log &&
            cause &&
            `The dive is not being logged: ${cause}. Flight is not affected, and the last ten minutes are saved if you mend this before you disconnect.`,
        ),
    );
    [this.log, this.alarms, this.lastInput, this.everArmed] = [log, new Set(), '', false];
    this.logState({ ...board.state, routineResult: null });
    if (this.media.current) this.logMedia(this.media.current);
    board.set({ dive: id, divesRevision: board.state.divesRevision + 1 });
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
  }: Partial<StationState>): void {
    const {
      log,
      context: {
        board: { state },
      },
    } = this;
    if (!log) return;
    if (flight) log.add('status', flight);
    if (vehicle) log.add('vehicle', { files: this.vehicles.bench.files });
    if (settings) log.add('settings', settings);
    if (camera) log.add('camera', camera);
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
