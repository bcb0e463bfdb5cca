import { rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Option, type Command } from 'commander';
import type { UnitSystem } from '@shared/contract/units';
import { UserError } from '@shared/errors';
import { describeDive } from '../dives/annotations';
import { csvPieces } from '../dives/csv';
import { DiveReader } from '../dives/reader';
import { reportPieces } from '../dives/report';
import { writePieces } from '../dives/write-pieces';
import { FOLDERS } from '../station/context';
import { causeOf, renamePatiently } from '../system/files';
import type { CommonOptions } from './options';
import { interruption, print, say } from './output';

interface ExportOptions {
  csv?: string;
  report?: string;
  units: UnitSystem;
}

/** An export that fails or is interrupted leaves any earlier file as it was. */
async function writeOut(
  log: string,
  output: string,
  pieces: Parameters<typeof writePieces>[1],
  signal: AbortSignal,
): Promise<void> {
  const [source, present] = await Promise.all([stat(log), stat(output).catch(() => undefined)]);
  if (present?.ino === source.ino && present.dev === source.dev)
    throw new UserError(`${output} is the dive log itself. Choose another name.`);
  // A pipe or a device cannot be replaced, only written to.
  const path = present && !present.isFile() ? output : `${output}.${process.pid}.tmp`;
  const progress = (share: number) =>
    process.stderr.isTTY && process.stderr.write(share < 1 ? `${Math.floor(100 * share)} %\r` : '     \r');
  try {
    await writePieces(path, pieces, signal, progress);
    if (path !== output) await renamePatiently(path, output);
  } catch (error) {
    if (path !== output) await rm(path, { force: true }).catch(() => {});
    throw new UserError(signal.aborted ? 'Cancelled.' : `Cannot write ${output}: ${causeOf(error)}.`);
  }
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description("write a dive's telemetry as a table, or its report")
    .argument('<dive.mcap>')
    .option('--csv <file>', 'every telemetry channel at full rate')
    .option('--report <file>', 'a printable HTML report')
    .addOption(new Option('--units <system>').choices(['metric', 'imperial']).default('metric'))
    .action(async (log: string, { csv, report, units }: ExportOptions, usage: Command) => {
      if (!csv && !report) usage.error('error: give --csv FILE or --report FILE');
      // Left alone, V8 doubles its space for new objects as a long export goes on, by 30 MB and for no gain in speed.
      setFlagsFromString('--semi-space-growth-factor=1');
      const cancel = new AbortController();
      const reader = new DiveReader(log);
      void interruption().then(() => cancel.abort());
      const dive = await describeDive(reader, log, basename(log));
      if (csv) await writeOut(log, csv, csvPieces(reader, dive, units), cancel.signal);
      if (report)
        await writeOut(
          log,
          report,
          reportPieces(dive, join(dirname(log), '..', FOLDERS.media), units),
          cancel.signal,
        );
      const damage = [...new Set([...dive.damage, ...reader.damage])];
      damage.forEach(say);
      const { duration } = dive;
      print(
        program.opts<CommonOptions>().json,
        { csv, report, durationS: duration, damage },
        () => `Wrote ${[csv, report].filter(Boolean).join(' and ')}: ${duration.toFixed(1)} s of dive.`,
      );
    });
}
