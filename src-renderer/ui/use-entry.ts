import { useEffect, useRef, useState } from 'react';
import { messageOf } from '@shared/errors';
import { unsettled } from '../station/steer';
import { takeRefusal, warn } from '../station/toast-store';
import { useBeforeUnload } from './use-before-unload';

/** Long enough for the press that left a field to find it unset. */
const LINGER_MS = 1500;
const READING_MS = 8000;

export interface EntryOptions {
  label: string;
  value: string;
  /**
   * Called on Enter or on leaving the field, when the text has changed. It refuses by throwing, or by a `warn` or an
   * `act` that gives false.
   */
  onCommit: (text: string) => unknown;
  /** For what moves the vehicle: only Enter or Go commits, and a text that is not taken soon gives way to the value. */
  deliberate?: boolean;
  /** The vehicle may be flown by it, so no motion starts while it shows anything but the value in force. */
  steers?: boolean;
  /** Half of it is worse than none, as with a number or an address. Any other text is committed before its field goes. */
  whole?: boolean;
}

/** A field's text, from the first key until it is in force. */
export function useEntry({ label, value, onCommit, deliberate, steers, whole }: EntryOptions) {
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const self = useRef<{ turn: number; giveWay(): void; rescue?(): unknown }>({ turn: 0, giveWay: () => {} });
  const isUnsent = useRef(false);
  /** Each call outdates the answers and timers of those before it. */
  const show = (text?: string, why?: string, saving?: Promise<unknown>) => {
    setDraft(text);
    isUnsent.current = text !== undefined && !why && !saving;
    setRefusal(why);
    if (steers && text !== undefined) unsettled.set(self, { label, text, saving });
    else unsettled.delete(self);
    self.current.giveWay = () => void (why && !deliberate && show());
    const turn = ++self.current.turn;
    return () => turn === self.current.turn;
  };
  const refuse = (why?: string) => {
    const isLatest = show(why && draft, why);
    if (!why || !deliberate) return;
    setTimeout(() => {
      const isStillLatest = isLatest() && show(undefined, why);
      setTimeout(() => isStillLatest && isStillLatest() && show(), READING_MS);
    }, LINGER_MS);
  };
  const attempt = async (text: string) => {
    try {
      return await onCommit(text);
    } catch (error) {
      return warn(messageOf(error));
    }
  };
  const leave = (confirmed: boolean) => {
    if (draft === undefined) return;
    if (draft === value && !(deliberate && confirmed)) return void show();
    if (deliberate && !confirmed) return refuse(`${label} was not changed. Press Enter to set it.`);
    // A target's own command must not wait for its own field.
    unsettled.delete(self);
    const saving = attempt(draft).then(
      (taken) => isLatest() && refuse(taken === false ? takeRefusal() : undefined),
    );
    const isLatest: () => boolean = show(draft, undefined, saving);
  };
  const isText = !deliberate && !steers && !whole;
  const rescue = isText && draft !== undefined ? () => isUnsent.current && leave(false) : undefined;
  useBeforeUnload(rescue);
  useEffect(() => void (self.current.rescue = rescue));
  useEffect(() => () => void (self.current.rescue?.(), self.current.turn++, unsettled.delete(self)), []);
  // A refused text gives way to a value that has been set by other means, such as Undo.
  useEffect(() => self.current.giveWay(), [value]);
  return { draft, refusal, type: (text: string) => void show(text), leave };
}
