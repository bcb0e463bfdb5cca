/** Monotonic seconds, the same in every thread of the process. */
export const monotonic = (): number => Number(process.hrtime.bigint()) / 1e9;
