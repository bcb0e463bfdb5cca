import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { channelsFor } from '@shared/contract/channels';
import type { DiveMedia } from '@shared/contract/dive';
import type { StationState } from '@shared/contract/state';
import { ownOffset } from '@shared/display/texts';
import type { VehicleFile } from '@shared/vehicle/vehicle';
import type { Context } from '../context/context';
import type { FlightSession } from '../link/flight-session';
import type { VehicleLink } from '../link/vehicle-link';
import { monotonic } from '../system/clock';
import { fileStamp } from '../system/files';
import { FOLDERS } from '../system/paths';
import { DiveLog } from './dive-log';
import { DIVE_FORMAT_VERSION, type Topic } from './format';

/** Bus traffic from before the link came up, which holds the vehicle's identity. */
const EARLY_TRAFFIC = 16;

/** The log of the dive in progress, from the first reply of a connection to its end. */
export class LiveLog extends EventEmitter<{ began: [] }> {
  current: DiveLog | undefined;
  /** The id of the last that was finished. */
  lastDive: string | undefined;
  /** The ids of all that this run has begun. */
  readonly begun: string[] = [];
  private alarms = new Set<string>();
  private lastInput = '';
  private lastId = '';
  private everArmed = false;
  private automatic: StationState['checklist']['automatic'] = [];
  private readonly owed = new Set<DiveLog>();
  private finishing: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    vehicleLink: VehicleLink,
    private readonly vehicleFiles: () => readonly VehicleFile[],
  ) {
    super();
    vehicleLink.on('session', (session) => this.follow(session)).on('ended', () => void this.finish());
    context.published.on('patch', (patch) => this.logState(patch));
    context.clients.on('input', (input) => {
      const text = JSON.stringify(input);
      if (text !== this.lastInput) this.add('input', input);
      this.lastInput = text;
    });
  }

  /** With no dive in progress, it is dropped. */
  add(topic: Topic, value: unknown, at?: number): void {
    this.current?.add(topic, value, at);
  }

  /** Its time is monotonic. */
  addMedia(entry: DiveMedia): void {
    this.current?.add('media', { ...entry, time: entry.time - this.current.data.startedAt });
  }

  /** Ends any dive in progress, and goes on in a new one. What `between` changes is in the new one alone. */
  beginAnother(between?: () => void): Promise<void> {
    const isLive = this.current !== undefined;
    const finished = this.finish();
    between?.();
    if (isLive) this.begin();
    return finished;
  }

  finish(): Promise<void> {
    const { published } = this.context;
    const { dive } = published.state;
    const log = this.current;
    if (!log || !dive) return this.finishing;
    this.current = undefined;
    published.set({ dive: null });
    published.alarm('log', 'alarm', false);
    return (this.finishing = Promise.all([this.finishing, log.finish()]).then(() => {
      this.lastDive = dive;
      published.revise('divesRevision');
      void this.awaitDisk(log);
    }));
  }

  async close(): Promise<void> {
    await this.finish();
    await Promise.all([...this.owed].map((log) => log.giveUp()));
  }

  private async awaitDisk(log: DiveLog): Promise<void> {
    if (!log.owed) return;
    const { published } = this.context;
    this.owed.add(log);
    published.alarm(
      'owed-log',
      'alarm',
      `The log of a dive that has ended is not saved yet: ${log.owed.cause}. It is saved if you mend this before you quit Leadline.`,
    );
    await log.owed.settled;
    this.owed.delete(log);
    if (this.owed.size === 0) published.alarm('owed-log', 'alarm', false);
    published.revise('divesRevision');
  }

  private follow(session: FlightSession): void {
    const early: ['bus/sent' | 'bus/received', Uint8Array][] = [];
    session.on('telemetry', (rows) => this.add('telemetry', rows));
    session.on('bus', (direction, bytes) => {
      const entry: (typeof early)[number] = [`bus/${direction}`, new Uint8Array(bytes)];
      if (this.current) this.current.add(...entry);
      else if (early.push(entry) > EARLY_TRAFFIC) early.shift();
    });
    session.on('status', ({ link }) => {
      if (this.current || link === 'searching') return;
      const log = this.begin();
      for (const entry of early) log.add(...entry, log.data.startedAt);
    });
  }

  private begin(): DiveLog {
    const { published, options } = this.context;
    const { vehicle } = published.state.vehicle;
    const { simulated } = published.state.connection;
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
        this.current === log &&
        published.alarm(
          'log',
          'alarm',
          cause &&
            `The dive is not being logged: ${cause}. Flight is not affected, and every mark and the last ten minutes are saved if you mend this before you quit Leadline.`,
        ),
    );
    this.current = log;
    this.begun.push(id);
    this.alarms = new Set();
    this.lastInput = '';
    this.everArmed = false;
    this.logState({ ...published.state, routineResult: null, flown: null });
    this.emit('began');
    published.set({ dive: id, divesRevision: published.state.divesRevision + 1 });
    return log;
  }

  private logState(patch: Partial<StationState>): void {
    const { flight, alarms, vehicle, settings, camera, checklist, routineResult, instruments, flown } = patch;
    const { state } = this.context.published;
    const log = this.current;
    if (!log) return;
    if (flight) log.add('status', flight);
    if (vehicle) log.add('vehicle', { files: this.vehicleFiles() });
    if (settings) log.add('settings', { ...settings, overlay: { ...settings.overlay, logo: '' } });
    if ('chosenJob' in patch) log.add('part', patch.chosenJob?.part ?? { name: '' });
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
