import { create } from 'zustand';

/** A store that follows a condition, but comes to hold only once the condition has lasted `delayMs` without a break. */
export function lasting<State>(
  source: { getState(): State; subscribe(listener: (state: State, before: State) => void): unknown },
  condition: (state: State) => boolean,
  delayMs: number,
) {
  const store = create(() => ({ holds: condition(source.getState()) }));
  let timer: ReturnType<typeof setTimeout> | undefined;
  source.subscribe((state, before) => {
    if (condition(state) === condition(before)) return;
    clearTimeout(timer);
    if (condition(state)) timer = setTimeout(() => store.setState({ holds: true }), delayMs);
    else store.setState({ holds: false });
  });
  return store;
}
