import type { Asked } from '@shared/contract/commands';
import { visitAt } from '@shared/contract/dive';
import type { UnitSystem } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { judge, judgementText, valueText } from '@shared/inspection/readings';
import type { Measurement, Whereabouts } from '@shared/inspection/readings';
import type { Archive } from '../log/archive';
import { divesBeside, jobOfDive, named, noRoom, numbered, ownEntry } from './rows/belonging';
import type { DiveBook, LiveDive } from './dive-book';
import { newId } from './store/ids';
import type { Store } from './store/store';

/** The log in progress is read a little behind its writer. */
const PAST_THE_END = 2;

/** Where the pilot was at a press. */
export interface Press {
  dive: LiveDive;
  where: Whereabouts;
  part?: string;
  station?: string;
}

type Moment = Omit<Press, 'dive'> & { dive: string };

/** New findings and readings, from a press during a dive or from a time in its replay. */
export class Findings {
  constructor(
    private readonly store: Store,
    private readonly archive: Archive,
    private readonly dives: DiveBook,
  ) {}

  /** `unsaved` says why it is so far only in memory. */
  mark(id: string, press: Press, note = ''): { number: string; unsaved?: string } | { refusal: string } {
    const { store } = this;
    const dive = press.dive.id;
    this.dives.claim(press.dive);
    const refusal = store.editPatiently(() => this.put(id, { ...press, dive }, note));
    if (refusal) return { refusal };
    const number = store.get('findings', id)!.numbers[jobOfDive(store, dive).id || dive]!;
    return { number, unsaved: store.flush() };
  }

  add(at: Asked<'addFinding'>): string {
    const id = newId();
    this.store.edit(() => {
      const refusal = this.put(id, this.momentOf(at), '');
      if (refusal) throw new UserError(refusal);
    });
    return id;
  }

  /** Returns what was kept, in words for the pilot. */
  addReadings(
    taken: { measurements: Measurement[]; typed: boolean; units: UnitSystem },
    at: Press | Asked<'addFinding'>,
  ): string {
    const { store } = this;
    const { measurements, typed, units } = taken;
    if ('where' in at) this.dives.claim(at.dive);
    return store.edit(() => {
      const { dive, where, station, ...moment } =
        'where' in at ? { ...at, dive: at.dive.id } : this.momentOf(at);
      const refusal = noRoom(store, divesBeside(store, dive), 'readings', measurements.length);
      if (refusal) throw new UserError(refusal);
      const job = jobOfDive(store, dive);
      const part = store.get('parts', ownEntry(store, job.id, 'parts', moment.part));
      const words = measurements.map((each) => {
        store.put('readings', newId(), {
          ...each,
          ...where,
          dive,
          part: part?.id,
          station,
          typed: typed || undefined,
        });
        const judged = job.id && judgementText(judge(each, job, part?.nominalMm));
        return [`${each.name} ${valueText(each, units)}`, judged].filter(Boolean).join(', ');
      });
      return `Kept${part ? ` for ${part.name}` : ''}${station ? `, ${station}` : ''}: ${words.join('; ')}.`;
    });
  }

  /** Within an edit. Returns why it cannot be had. */
  private put(id: string, { dive, where, part }: Moment, note: string): string | undefined {
    const { store } = this;
    const refusal = noRoom(store, divesBeside(store, dive), 'findings', 1);
    if (refusal) return refusal;
    store.put('findings', id, {
      ...{ ...where, dive, note, pictures: [] },
      part: ownEntry(store, jobOfDive(store, dive).id, 'parts', part),
      numbers: numbered(store, dive),
    });
    return undefined;
  }

  private momentOf({ dive: id, time }: Asked<'addFinding'>): Moment {
    const dive = this.dives.open(id);
    if (time > dive.duration + PAST_THE_END) throw new UserError('That time is after the end of the dive.');
    this.dives.enter(id);
    const visit = visitAt(dive, time);
    const part = visit?.id ?? named(this.store, jobOfDive(this.store, id).id, 'parts', visit?.name);
    return { dive: id, where: this.archive.whereabouts(id, time), part };
  }
}
