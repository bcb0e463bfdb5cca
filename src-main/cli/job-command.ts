import { basename, join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { PART_COLUMNS, type PartColumn, type TideFacts } from '@shared/contract/job-commands';
import { UserError } from '@shared/errors';
import { ASSET_KINDS, type AssetKind } from '@shared/inspection/lists';
import { nameKey } from '@shared/inspection/names';
import { present } from '@shared/inspection/rows';
import { openPaperwork, type Paperwork } from '../exports/paperwork';
import { MAX_PARTS_MB, previewParts, readParts } from '../records/tables/parts-table';
import { MAX_TIDE_MB } from '../records/tables/tide-table';
import { zoneOf } from '../records/tables/tide-times';
import { readLimited } from '../system/files';
import { lockFolder } from '../system/folder-lock';
import { defaultDataDir, FOLDERS } from '../system/paths';
import { dataDirOf, deliveryFor, jobIdOf, type DeliveryOptions } from './export-job';
import { argument, type CommonOptions } from './options';
import { interruptible, print, say, table } from './output';

type Chosen = [PartColumn, string][];

interface NewOptions extends Partial<Record<'client' | 'site' | 'asset' | 'parts', string>> {
  kind: AssetKind;
  dive: string[];
  column: Chosen;
}

const diveOption = () =>
  new Option('--dive <id>', 'a dive to put in it (repeatable)').argParser((id, ids: string[] = []) => [
    ...ids,
    basename(id, '.mcap'),
  ]);

const columnOption = () =>
  new Option('--column <what=heading>', `which column has what (repeatable): ${PART_COLUMNS.join(', ')}`)
    .default([], 'by their headings')
    .argParser((text, earlier: Chosen) => [...earlier, argument(parseColumn)(text)]);

function parseColumn(text: string): Chosen[number] {
  const what = PART_COLUMNS.find((name) => text.startsWith(`${name}=`));
  if (!what) throw new Error('Write it as WHAT=HEADING, such as nominal=Original.');
  return [what, text.slice(what.length + 1)];
}

async function partsIn(path: string, chosen: Chosen) {
  const bytes = await readLimited(path, MAX_PARTS_MB << 20);
  const { headings, problem } = previewParts({ bytes });
  if (chosen.length === 0 && problem?.endsWith('Choose the columns.'))
    throw new UserError(`${problem.slice(0, -1)} with --column, such as --column "name=${headings[0]}".`);
  const placeOf = (heading: string) => {
    const at = headings.findIndex((each) => nameKey(each) === nameKey(heading));
    if (at < 0 && heading)
      throw new UserError(`There is no column "${heading}". There are: ${headings.join(', ')}.`);
    return at;
  };
  const columns = Object.fromEntries(chosen.map(([what, heading]) => [what, placeOf(heading)]));
  return readParts({ bytes, columns: chosen.length > 0 ? columns : undefined });
}

/** As the folder's one writer. */
async function editing<T>(dataDir: string, edit: (paperwork: Paperwork) => T | Promise<T>): Promise<T> {
  const release = await lockFolder(dataDir);
  try {
    return await edit(await openPaperwork(dataDir, { writes: true }));
  } finally {
    await release();
  }
}

async function editingJob<T>(
  path: string,
  edit: (job: string, paperwork: Paperwork) => T | Promise<T>,
): Promise<T> {
  const job = jobIdOf(path);
  // Before anything is made in what may be no data folder at all.
  await (await openPaperwork(dataDirOf(path))).jobs.get(job);
  return editing(dataDirOf(path), (paperwork) => edit(job, paperwork));
}

export function addJobCommand(program: Command): void {
  const command = program
    .command('job')
    .description('list, make and import inspection jobs; `export` writes their reports');
  const common = () => program.opts<CommonOptions>();
  const dataDir = () => resolve(common().dataDir ?? defaultDataDir());
  const ofJob = (name: string, description: string) =>
    command.command(name).description(description).argument('<job.json>', 'as `job list` gives it');

  command
    .command('list')
    .description('the jobs in the data folder, each with its file')
    .action(async () => {
      const { jobs } = await openPaperwork(dataDir());
      const entries = present(await jobs.list()).map((entry) => ({ ...entry, file: jobs.pathOf(entry.id) }));
      const rows = entries.map((job) => [
        job.createdAt.slice(0, 10),
        job.title,
        job.client,
        job.file,
        job.problem ?? '',
      ]);
      print(common().json, entries, () => (rows.length === 0 ? 'There are no jobs.' : table(rows)));
    });

  command
    .command('new')
    .description('make a job')
    .argument('<title>')
    .option('--client <name>')
    .option('--site <name>')
    .option('--asset <name>')
    .option('--parts <file>', 'a table of its parts')
    .addOption(columnOption())
    .addOption(diveOption())
    .addOption(
      new Option('--kind <kind>', 'the list of types of finding').choices(ASSET_KINDS).default('pier'),
    )
    .action(async (title: string, { parts: path, dive: dives, column, ...fields }: NewOptions) => {
      const parts = path ? await partsIn(path, column) : [];
      await editing(dataDir(), async ({ jobs }) => {
        const id = await jobs.create({ title, ...fields }, parts, dives);
        print(common().json, { id, file: jobs.pathOf(id) }, () => `Made ${jobs.pathOf(id)}.`);
      });
    });

  ofJob('add', 'put dives into a job')
    .addOption(diveOption().makeOptionMandatory())
    .action((path: string, { dive: ids }: { dive: string[] }) =>
      editingJob(path, (job, { store, dives }) => {
        store.edit(() => ids.forEach((id) => dives.move(id, job)));
        print(common().json, { id: job, dives: ids }, () => `Added ${ids.join(' and ')}.`);
      }),
    );

  ofJob('tide', "give a job its water levels, from a tide gauge's file")
    .argument('<file>')
    .option('--datum <name>', 'what the levels are above, such as MLLW')
    .addOption(new Option('--unit <unit>').choices(['m', 'ft']))
    .option(
      '--zone <zone>',
      'UTC, an offset or an IANA name',
      argument((text) => (zoneOf(text), text)),
    )
    .addOption(
      new Option('--dates <order>', 'whether the day or the month comes first').choices(['dmy', 'mdy']),
    )
    .action(async (path: string, file: string, facts: TideFacts) => {
      const bytes = await readLimited(file, MAX_TIDE_MB << 20);
      await editingJob(path, (job, { levels }) => {
        const text = levels.import({ job, name: basename(file).slice(0, 200), bytes, facts });
        print(common().json, { id: job, text }, () => text);
      });
    });

  ofJob('issue', "issue a job's report as its next revision, and keep that file")
    .requiredOption('--number <text>', "the report's number")
    .requiredOption('--author <name>')
    .requiredOption('--checker <name>')
    .option('--anyway', 'although records are damaged; it then says so')
    .addOption(new Option('--units <system>').choices(['metric', 'imperial']).default('metric'))
    .action((path: string, options: DeliveryOptions & Record<'number' | 'author' | 'checker', string>) =>
      editingJob(path, async (job, { deliveries }) => {
        const order = { ...options, ...(await deliveryFor(options, dataDirOf(path))), job };
        const { file: name, notes } = await deliveries.issue(order, interruptible());
        const file = join(dataDirOf(path), FOLDERS.issued, name);
        notes.forEach(say);
        print(common().json, { file, notes }, () => `Issued ${file}.`);
      }),
    );

  command
    .command('parts')
    .description('read a table of parts as the console would, and report it or what is wrong')
    .argument('<file>')
    .addOption(columnOption())
    .action(async (path: string, { column }: { column: Chosen }) => {
      const parts = await partsIn(path, column);
      const rows = parts.map(({ name, group = '', place = '', nominalMm: mm, description = '' }) => [
        ...[name, group, place, mm && `${mm} mm`, description],
      ]);
      print(common().json, { parts }, () => table(rows));
    });

  command
    .command('import')
    .description('add a packed job to the data folder')
    .argument('<file>')
    .option('--replace', 'where the job is here already; what it replaces is kept under jobs/replaced')
    .action((path: string, { replace = false }: { replace?: boolean }) =>
      editing(dataDir(), async ({ packs, jobs }) => {
        const { job: id, title, isHere } = await packs.import({ path, replace }, interruptible());
        if (isHere)
          throw new UserError(
            `"${title}" is here already. Give --replace to take the file's findings and edits in place of these.`,
          );
        const file = jobs.pathOf(id);
        print(common().json, { id, title, file }, () => `Imported "${title}" as ${file}.`);
      }),
    );
}
