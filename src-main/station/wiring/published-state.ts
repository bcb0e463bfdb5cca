import { EventEmitter } from 'node:events';
import type { Alarm } from '@shared/contract/flight';
import type { StationState } from '@shared/contract/state';
import { Alarms } from '../../flight/alarms';

/** The station's state, and its alarms. Everything that changes it goes through here, and every window hears. */
export class PublishedState extends EventEmitter<{ patch: [Partial<StationState>]; notice: [string] }> {
  private readonly alarms = new Alarms();

  constructor(public state: StationState) {
    super();
  }

  set(patch: Partial<StationState>): void {
    this.state = { ...this.state, ...patch };
    this.emit('patch', patch);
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
