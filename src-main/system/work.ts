/** What long work is given. */
export interface Work {
  signal: AbortSignal;
  /** 0 to 1. */
  progress: (share: number) => void;
}

/** For a step that is the share of some work between `from` and `to`. */
export const stepOf = ({ signal, progress }: Work, from: number, to: number): Work => ({
  signal,
  progress: (share) => progress(from + (to - from) * share),
});
