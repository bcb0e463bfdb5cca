import { create } from 'zustand';
import { needsReason, SKIPPED, SOUND, type Grade } from '@shared/inspection/grades';
import type { Inspection, PartState } from '@shared/inspection/inspection';
import { REASONS } from '@shared/inspection/lists';
import { act } from '../station/connection';
import { confirm } from '../station/question';
import { chosenInspection } from '../station/records';
import { unsettled } from '../station/steer';
import { useStation } from '../station/store';
import { toast, warn } from '../station/toast-store';

/** A rating steps on, so the second half of a double press would rate a part that nobody has seen. */
const DOUBLE_PRESS_MS = 500;
let ratedAt = -Infinity;

export const TYPED_READING = 'Type a value';

interface Offer {
  grade: Grade;
  reason?: string;
}

/** How often the pilot has asked for another rating of this part. */
export const useOffer = create(() => ({ turns: 0 }));
useStation.subscribe(
  (now, before) => now.chosenJob?.part?.id !== before.chosenJob?.part?.id && useOffer.setState({ turns: 0 }),
);

export const doubtOn = ({ earlier }: PartState): string =>
  earlier.some(({ answer }) => !answer)
    ? 'A finding of last time is not answered.'
    : 'A finding has no severity, or a reading is queried.';

/** What one press would give: at first the rating that stands or is proposed. Nothing, while that is in doubt. */
export function offerFor(part: PartState, { severities }: Inspection, turns: number): Offer | undefined {
  const offers: Offer[] = [
    ...[SOUND, ...severities].filter((grade) => !needsReason(grade, part)).map((grade) => ({ grade })),
    ...REASONS.map((reason) => ({ grade: SKIPPED, reason })),
  ];
  const standing = part.grade.id === part.rating && { grade: part.grade, reason: part.reason };
  const first: Offer | undefined =
    standing || (part.doubted ? undefined : { grade: part.worst.rank > 0 ? part.worst : SOUND });
  const others = offers.filter(
    ({ grade, reason }) => grade !== first?.grade || (grade === SKIPPED && reason !== first.reason),
  );
  return [first, ...others][turns % (others.length + 1)];
}

export const offerText = ({ grade, reason }: Offer): string =>
  grade === SKIPPED ? `${grade.name}: ${reason}` : grade.name;

/** A reading that is typed and not yet kept would be lost, or kept for the next part. */
export const mayLeavePart = (): boolean =>
  ![...unsettled.values()].some(
    ({ label, text, saving }) => label.startsWith(TYPED_READING) && text && !saving,
  ) || warn('A typed reading is not kept yet. Press Enter to keep it, or rub it out.');

/** It asks for a reason where one is needed. With `stepsOn`, the pilot is then at the next part. */
export function rate(part: PartState, { grade, reason }: Offer, stepsOn: boolean): void {
  const send = (why?: string) => {
    const over = (why && grade !== SKIPPED && part.proposed?.id) || null;
    const order = { id: part.id, change: { rating: grade.id, reason: why ?? null, over } };
    ratedAt = stepsOn ? performance.now() : ratedAt;
    void (stepsOn
      ? act({ type: 'ratePart', ...order }, (text) => text && toast({ text }))
      : act({ type: 'changePart', ...order }));
  };
  if (stepsOn && (performance.now() - ratedAt < DOUBLE_PRESS_MS || !mayLeavePart())) return;
  if (reason ?? (grade !== SKIPPED && !needsReason(grade, part))) return send(reason);
  const evidence =
    (part.proposed?.rank ?? 0) > grade.rank
      ? `What was found comes to ${part.proposed?.name}.`
      : doubtOn(part);
  confirm({
    title: `${part.name}: ${grade.name}`,
    text:
      grade === SKIPPED
        ? 'Why could it not be inspected?'
        : `${evidence} The report gives your reason for rating it better.`,
    verb: 'Rate it',
    reasons: grade === SKIPPED ? REASONS : [],
    onConfirm: send,
  });
}

function atPart(work: (part: PartState, inspection: Inspection) => unknown): void {
  const inspection = chosenInspection();
  const part = inspection?.parts.find(({ id }) => id === useStation.getState().chosenJob?.part?.id);
  if (inspection && part) work(part, inspection);
  else warn('There is no part to rate. Step to one first.');
}

export const rateAsOffered = (): void =>
  atPart((part, inspection) => {
    const offer = offerFor(part, inspection, useOffer.getState().turns);
    if (offer) rate(part, offer, true);
    else warn(`${doubtOn(part)} Settle that, or choose a rating.`);
  });

export const offerAnother = (): void =>
  atPart(() => useOffer.setState(({ turns }) => ({ turns: turns + 1 })));
