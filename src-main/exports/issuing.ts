import { createHash } from 'node:crypto';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ownOffset } from '@shared/display/texts';
import { UserError } from '@shared/errors';
import { inspect } from '@shared/inspection/inspection';
import { nameKey } from '@shared/inspection/names';
import { changesBetween, lastIssue, saidOf, type Issue } from '@shared/inspection/revisions';
import { flushAll, inDraftFolder } from '../system/drafts';
import { causeOf, renamePatiently, safeFileName } from '../system/files';
import type { Work } from '../system/work';
import { sumOf } from './packs/checksums';
import type { ReportContent, ReportOrder } from './reports/document';
import { writeReport } from './reports/write-report';
import { cueOf } from './video/films';

/** With where each finding is in the video, which only the recordings can say. */
function saidIn({ records, films }: ReportContent): Issue['said'] {
  const cues = records.findings.flatMap(({ dive, time, omitted }) => {
    const cue = omitted ? undefined : cueOf(films, dive, time);
    return cue ? `${cue.file} ${Math.floor(cue.seconds)}` : [];
  });
  const digest = createHash('sha256').update(cues.sort().join()).digest('hex').slice(0, 12);
  return { ...saidOf(inspect(records)), video: ['The times in the video', '', digest] };
}

/** The last revision, if nothing that it says has changed since. */
export function standingIssue(content: ReportContent): Issue | undefined {
  const last = lastIssue(content.records.issues);
  return last && changesBetween(last.said, saidIn(content)).length === 0 ? last : undefined;
}

/** A job's report: the one that was issued, for as long as that stands, and otherwise a draft. */
export async function writeAsItStands(order: ReportOrder, work: Work): Promise<string[]> {
  const last = lastIssue(order.records.issues);
  const changes = last && changesBetween(last.said, saidIn(order));
  const issue = changes?.length === 0 ? last : undefined;
  if (!issue) {
    const note = last
      ? [`The job has changed since revision ${last.revision}, so this report is a draft.`]
      : [];
    return [...note, ...(await writeReport({ ...order, changes }, work))];
  }
  const before = lastIssue(order.records.issues.filter((each) => each !== issue));
  const copy = {
    issue: { ...issue, isCopy: true },
    changes: before && changesBetween(before.said, issue.said),
  };
  if (order.format !== 'pdf') return writeReport({ ...order, ...copy }, work);
  const path = join(order.issuedFolder, safeFileName(issue.file));
  if ((await sumOf(path).catch(() => '')) !== issue.sha256)
    throw new UserError(
      `The issued report ${path} is missing or has been changed. Put it back, or issue it again.`,
    );
  await copyFile(path, order.output);
  return order.missingVideo;
}

/** The file is whole under its name before the records say that it was issued. */
export async function issueReport(
  content: ReportContent,
  { number, author, checker }: Pick<Issue, 'number' | 'author' | 'checker'>,
  record: (issue: Omit<Issue, 'id'>) => void,
  work: Work,
): Promise<{ file: string; notes: string[] }> {
  const { records, issuedFolder } = content;
  if (![number, author, checker].every((text) => text.trim()))
    throw new UserError('Give a number, an author and a checker.');
  if (nameKey(author) === nameKey(checker)) throw new UserError('The checker must be a second person.');
  const open = inspect(records).earlier.filter(({ answer }) => !answer).length;
  if (open > 0) throw new UserError(`Answer every finding of last time first. Not yet answered: ${open}.`);
  const last = lastIssue(records.issues);
  const said = saidIn(content);
  const changes = last && changesBetween(last.said, said);
  const isIntact =
    last && (await sumOf(join(issuedFolder, safeFileName(last.file))).catch(() => '')) === last.sha256;
  if (
    isIntact &&
    changes!.length === 0 &&
    [last.number, last.author, last.checker].join() === [number, author, checker].join()
  )
    throw new UserError(`Nothing has changed since revision ${last.revision}.`);
  const now = new Date();
  const revision = (last?.revision ?? 0) + 1;
  const issue = {
    number,
    author,
    checker,
    revision,
    issuedAt: now.toISOString(),
    utcOffset: ownOffset(now.getTime()),
  };
  try {
    await mkdir(issuedFolder, { recursive: true });
    return await inDraftFolder(issuedFolder, async (folder) => {
      const output = join(folder, 'draft');
      const notes = await writeReport({ ...content, issue, changes, output, format: 'pdf' }, work);
      await flushAll(output);
      const sha256 = await sumOf(output);
      const file = safeFileName(
        `${number.replace(/[\\/]/g, '-')} revision ${revision} ${sha256.slice(0, 6)}.pdf`,
      );
      await renamePatiently(output, join(issuedFolder, file));
      try {
        record({ ...issue, job: records.job.id, file, sha256, said });
      } catch (error) {
        await rm(join(issuedFolder, file));
        throw error;
      }
      return { file, notes };
    });
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`The report is not issued: ${causeOf(error)}.`);
  }
}
