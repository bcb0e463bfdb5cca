import type { Alarm } from '@shared/contract/flight';

/** These can lose the vehicle, and come before all others. The gravest is last. */
const GRAVEST = ['depth-limit', 'link', 'humidity'];

/** Conditions, which clear by themselves, and events, which stay until the pilot has acknowledged them. */
export class Alarms {
  private readonly conditions = new Map<string, Alarm>();
  private readonly events = new Map<string, Alarm>();
  private readonly onsets = new Map<string, number>();

  set(id: string, level: Alarm['level'], text: string | false | undefined): void {
    if (text) this.conditions.set(id, { id, level, text });
    else this.conditions.delete(id);
  }

  /** Whether `active` has now been true for `duration` without a break. */
  sustained(id: string, active: boolean, duration: number, now: number): boolean {
    if (!active) this.onsets.delete(id);
    else if (!this.onsets.has(id)) this.onsets.set(id, now);
    return now - (this.onsets.get(id) ?? Infinity) >= duration;
  }

  raise(id: string, level: Alarm['level'], text: string): void {
    this.events.set(id, { id, level, text });
  }

  clear(id: string): void {
    this.events.delete(id);
  }

  has(id: string): boolean {
    return this.events.has(id) || this.conditions.has(id);
  }

  acknowledge(): void {
    this.events.clear();
  }

  list(): Alarm[] {
    const rank = ({ id }: Alarm) => GRAVEST.indexOf(id);
    return [...this.conditions.values(), ...this.events.values()].sort((a, b) => rank(b) - rank(a));
  }
}
