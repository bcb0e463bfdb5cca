import type { Action } from '@shared/contract/actions';
import { STANDARD_PROFILE, type PadProfile } from '@shared/contract/pad-profile';
import { AXES, CENTRED } from '@shared/vehicle/axes';
import type { Pad } from './pad-controls';
import { PadReader, type PadReading } from './pad-reader';

export const SCREEN = 'screen';
const DELIBERATE = 0.5;

export const padKey = ({ index, id }: Pick<Pad, 'index' | 'id'>): string => `${index} ${id}`;

/** A device of unknown layout, such as a headset, does nothing until the user has mapped it. */
export function profileFor(pad: Pad, profiles: Record<string, PadProfile>): PadProfile | undefined {
  if (Object.hasOwn(profiles, pad.id)) return profiles[pad.id];
  return pad.mapping === 'standard' && pad.axes.length >= 4 ? STANDARD_PROFILE : undefined;
}

/** A controller with no Disarm cannot own the sticks. */
export function canOwn(pad: Pad, profiles: Record<string, PadProfile>): boolean {
  const disarm = profileFor(pad, profiles)?.actions.disarm;
  return disarm !== undefined && disarm.index < (disarm.source === 'button' ? pad.buttons : pad.axes).length;
}

interface Slot {
  id: string;
  reader: PadReader;
  reading: PadReading;
  /** It appeared beside a pad that was already there. */
  second: boolean;
  /** Its raw values when a pad of the same name appeared. Until they change it may be that pad's ghost. */
  frozenAt?: string;
  deflected: boolean;
}

export const rawOf = ({ axes, buttons }: Pad) =>
  `${axes.join()} ${buttons.map(({ pressed, value }) => value || Number(pressed)).join()}`;

/**
 * Which one device has the sticks. While armed that never changes by itself. While disarmed the sticks go to the
 * first pad or to the screen, whichever is used, and any pad takes them by its arm button.
 */
export class Ownership {
  owner = SCREEN;
  /** Changes with every owner and mapping, which makes the flight step wait for centred sticks. */
  epoch = 0;
  private ownerId: string | undefined;
  private readonly slots = new Map<string, Slot>();

  get name(): string {
    return this.ownerId ?? 'Keyboard and touch';
  }

  /** The owning pad's reading. Nothing when the screen owns the sticks, or the pad is missing. */
  get reading(): PadReading | undefined {
    const slot = this.slots.get(this.owner);
    return slot?.frozenAt === undefined ? slot?.reading : { sticks: CENTRED, held: new Set(), pressed: [] };
  }

  /** Any pad may disarm. */
  get disarmPressed(): boolean {
    return this.pressedOnAny('disarm');
  }

  pressedOnAny(action: Action): boolean {
    return [...this.slots.values()].some(({ reading }) => reading.pressed.includes(action));
  }

  get usable(): { key: string; id: string }[] {
    return [...this.slots].map(([key, { id }]) => ({ key, id }));
  }

  give(key: string): void {
    if (key === this.owner) return;
    this.owner = key;
    this.ownerId = this.slots.get(key)?.id;
    this.epoch++;
  }

  remap(): void {
    this.epoch++;
    for (const { reader } of this.slots.values()) reader.reset();
  }

  update(pads: readonly Pad[], profiles: Record<string, PadProfile>, armed: boolean): void {
    const present = pads.filter((pad) => pad.connected && canOwn(pad, profiles));
    for (const key of this.slots.keys())
      if (!present.some((pad) => padKey(pad) === key)) this.slots.delete(key);

    for (const pad of present) {
      const key = padKey(pad);
      const known = this.slots.get(key);
      const reader = known?.reader ?? new PadReader();
      const reading = reader.read(pad, profileFor(pad, profiles)!);
      const deflected = AXES.some((axis) => Math.abs(reading.sticks[axis]) > DELIBERATE);
      const fresh = { id: pad.id, reader, reading, deflected, second: this.slots.size > 0 };
      const slot = known ?? this.admit(pad, present, fresh, armed);
      if (slot.frozenAt !== undefined && slot.frozenAt !== rawOf(pad)) {
        slot.frozenAt = undefined;
        // A stick that was held over all the while would otherwise come back as a jolt.
        if (key === this.owner && slot.deflected) this.epoch++;
      }
      if (!armed && this.claims(slot, reading, deflected)) this.give(key);
      Object.assign(slot, { reading, deflected });
    }
    if (!armed && !this.slots.has(this.owner)) this.give(SCREEN);
  }

  private admit(pad: Pad, present: Pad[], slot: Slot, armed: boolean): Slot {
    const key = padKey(pad);
    for (const twin of present) {
      const earlier = twin.id === pad.id ? this.slots.get(padKey(twin)) : undefined;
      if (earlier) earlier.frozenAt = rawOf(twin);
    }
    const returns = this.ownerId === pad.id && !this.slots.has(this.owner);
    this.slots.set(key, slot);
    if (returns || (!armed && !slot.second)) {
      this.give(key);
      this.epoch++;
    }
    return slot;
  }

  private claims(slot: Slot, { pressed }: PadReading, deflected: boolean): boolean {
    return pressed.includes('arm') || (!slot.second && this.owner === SCREEN && deflected && !slot.deflected);
  }
}
