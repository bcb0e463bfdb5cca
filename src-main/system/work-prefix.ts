/** Begins the name of whatever an export makes on the way to its result. */
export const WORK_PREFIX = '.leadline-export-';
