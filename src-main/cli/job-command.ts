import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { UserError } from '@shared/errors';
import { ASSET_KINDS, type AssetKind } from '@shared/inspection/lists';
import { openPaperwork } from '../exports/paperwork';
import { MAX_PARTS_BYTES, readParts } from '../records/parts-table';
import { readLimited } from '../system/files';
import { defaultDataDir } from '../system/paths';
import type { CommonOptions } from './options';
import { interruptible, print, table } from './output';

interface NewOptions extends Partial<Record<'client' | 'site' | 'asset' | 'parts', string>> {
  kind: AssetKind;
  dive: string[];
}

const partsIn = async (path: string) => readParts(await readLimited(path, MAX_PARTS_BYTES));

export function addJobCommand(program: Command): void {
  const job = program
    .command('job')
    .description('list, make and import inspection jobs; `export` writes their reports');
  const common = () => program.opts<CommonOptions>();
  const records = () => openPaperwork(resolve(common().dataDir ?? defaultDataDir()));

  job
    .command('list')
    .description('the jobs in the data folder, each with its file')
    .action(async () => {
      const { jobs } = records();
      const entries = (await jobs.list()).map((entry) => ({ ...entry, file: jobs.pathOf(entry.id) }));
      const rows = entries.map((job) => [
        job.createdAt.slice(0, 10),
        job.problem ?? job.title,
        job.client,
        job.file,
      ]);
      print(common().json, entries, () => (rows.length === 0 ? 'There are no jobs.' : table(rows)));
    });

  job
    .command('new')
    .description('make a job')
    .argument('<title>')
    .option('--client <name>')
    .option('--site <name>')
    .option('--asset <name>')
    .option('--parts <file>', 'a table of its parts')
    .option('--dive <id>', 'a dive to put in it (repeatable)', (id, ids: string[]) => [...ids, id], [])
    .addOption(
      new Option('--kind <kind>', 'the list of types of finding').choices(ASSET_KINDS).default('pier'),
    )
    .action(async (title: string, { parts, dive: dives, ...fields }: NewOptions) => {
      const { jobs, archive } = records();
      for (const dive of dives) await archive.open(dive);
      const id = await jobs.create({ title, ...fields, parts: parts ? await partsIn(parts) : [] });
      for (const dive of dives) await jobs.moveDive({ dive, job: id });
      print(common().json, { id, file: jobs.pathOf(id) }, () => `Made ${jobs.pathOf(id)}.`);
    });

  job
    .command('parts')
    .description('read a table of parts as the console would, and report it or what is wrong')
    .argument('<file>')
    .action(async (path: string) => {
      const parts = await partsIn(path);
      const rows = parts.map(({ name, nominalMm: mm, description = '' }) => [
        name,
        mm && `${mm} mm`,
        description,
      ]);
      print(common().json, { parts }, () => table(rows));
    });

  job
    .command('import')
    .description('add a packed job to the data folder')
    .argument('<file>')
    .option('--replace', 'where the job is here already; what it replaces is kept under jobs/replaced')
    .action(async (path: string, { replace = false }: { replace?: boolean }) => {
      const { deliveries, jobs } = records();
      const { job: id, title, isHere } = await deliveries.import({ path, replace }, interruptible());
      if (isHere)
        throw new UserError(
          `"${title}" is here already. Give --replace to take the file's findings and edits in place of these.`,
        );
      print(
        common().json,
        { id, title, file: jobs.pathOf(id) },
        () => `Imported "${title}" as ${jobs.pathOf(id)}.`,
      );
    });
}
