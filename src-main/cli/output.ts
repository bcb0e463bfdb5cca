import type { Work } from '../system/work';

/** Text from a device or a file must not be able to drive the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

export const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

/** Prints a result: as JSON when that was asked for, and otherwise as `readable` words it. */
export function print(json: boolean | undefined, result: unknown, readable: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(result) : printable(readable())}\n`);
}

export function table(rows: readonly (readonly (string | number | null | undefined)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? '–')));
  const width = (column: number) => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const line = (row: string[]) => row.map((cell, column) => cell.padEnd(width(column))).join('  ');
  return cells.map((row) => line(row).trimEnd()).join('\n');
}

/** SIGBREAK is Windows' Ctrl+Break, and SIGHUP the closing of its console. */
export const QUIT_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Resolves on Ctrl+C, a request to end, or the closing of the terminal. */
export function interruption(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of QUIT_SIGNALS) process.on(signal, () => resolve());
  });
}

/** Long work that an interruption cancels, and whose progress a terminal shows. */
export function interruptible(): Work {
  const cancel = new AbortController();
  void interruption().then(() => cancel.abort());
  const progress = (share: number) =>
    process.stderr.isTTY &&
    share >= 0 &&
    process.stderr.write(share < 1 ? `${Math.floor(100 * share)} %\r` : '     \r');
  return { signal: cancel.signal, progress };
}
