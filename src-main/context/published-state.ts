import { EventEmitter } from 'node:events';
import type { ChannelName, ReadChannel } from '@shared/contract/channels';
import type { Alarm } from '@shared/contract/flight';
import type { StationState } from '@shared/contract/state';
import { UserError } from '@shared/errors';
import { Alarms } from '../flight/safety/alarms';

/** The station's state, its alarms and the vehicle's newest readings. Everything that changes it goes through here, and every window hears. */
export class PublishedState extends EventEmitter<{ patch: [Partial<StationState>]; notice: [string] }> {
  /** The newest batch of rows, while a vehicle is connected. */
  telemetry: { rows: Float64Array; columns: Map<ChannelName, number> } | undefined;
  private readonly alarms = new Alarms();

  constructor(public state: StationState) {
    super();
  }

  set(patch: Partial<StationState>): void {
    this.state = { ...this.state, ...patch };
    this.emit('patch', patch);
  }

  /** Tells the windows that what they have read of the dives or the jobs is out of date. */
  revise(revision: 'divesRevision' | 'jobsRevision'): void {
    this.set({ [revision]: this.state[revision] + 1 });
  }

  /** A channel's newest value; NaN when there is none. */
  readonly read: ReadChannel = (channel) => {
    const column = this.telemetry?.columns.get(channel);
    return column === undefined
      ? NaN
      : (this.telemetry!.rows.at(column - this.telemetry!.columns.size) ?? NaN);
  };

  get armed(): boolean {
    return this.state.flight?.armed ?? false;
  }

  refuseWhileArmed(what: string): void {
    if (this.armed) throw new UserError(`Disarm before you ${what}.`);
  }

  /** For a condition: it is shown for as long as it has a text. */
  alarm(id: string, level: Alarm['level'], text: string | false | undefined): void {
    this.alarms.set(id, level, text);
    this.publishAlarms();
  }

  /** For an event: it is shown until the pilot acknowledges it. */
  raise(id: string, level: Alarm['level'], text: string): void {
    this.alarms.raise(id, level, text);
    this.publishAlarms();
  }

  /** For events that no longer concern anybody. */
  forget(ids: readonly string[]): void {
    for (const id of ids) this.alarms.clear(id);
    this.publishAlarms();
  }

  acknowledge(): void {
    this.alarms.acknowledge();
    this.publishAlarms();
  }

  notice(text: string): void {
    this.emit('notice', text);
  }

  private publishAlarms(): void {
    const alarms = this.alarms.list();
    if (JSON.stringify(alarms) !== JSON.stringify(this.state.alarms)) this.set({ alarms });
  }
}
