import type { FocusEvent } from 'react';

// A list has the keys while it is open, and the letters while it has the focus. Once it has been opened and closed, or
// has had any other key, it keeps the focus but the keys are the pilot's again.

const finished = new WeakSet<Element>();
const KNOWS_OPEN = CSS.supports('selector(:open)');

/** The class of the list that is drawn where the browser's own cannot be used. */
export const OWN_LIST = 'own-list';

export const isLetter = ({ key }: { key: string }): boolean => key.length === 1 && key !== ' ';

export const giveKeysBack = ({ currentTarget }: { currentTarget: Element }): void =>
  void finished.add(currentTarget);

/** The focus has not left when it goes into the open list, or to another window. */
export function forgetOnLeaving({ target, currentTarget, relatedTarget }: FocusEvent): void {
  if (target === currentTarget && document.activeElement !== target && !currentTarget.contains(relatedTarget))
    finished.delete(currentTarget);
}

export function isForList(event: KeyboardEvent): boolean {
  if (document.querySelector(`.${OWN_LIST}`)) return true;
  const list = event.target instanceof Element ? event.target.closest('select') : null;
  return list !== null && ((KNOWS_OPEN && list.matches(':open')) || (isLetter(event) && !finished.has(list)));
}
