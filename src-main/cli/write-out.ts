import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { UserError } from '@shared/errors';
import { flushAll, inDraftFolder } from '../system/drafts';
import { causeOf, renamePatiently } from '../system/files';

/** An export that fails or is interrupted leaves any earlier file as it was. */
export async function writeOut<T>(
  source: string,
  output: string,
  write: (path: string) => Promise<T>,
  signal: AbortSignal,
): Promise<T> {
  const [own, present] = await Promise.all([source, output].map((path) => stat(path).catch(() => undefined)));
  if (own && present?.ino === own.ino && present.dev === own.dev)
    throw new UserError(
      `${output} is the ${/\.json$/i.test(source) ? 'job' : 'dive log'} itself. Choose another name.`,
    );
  try {
    // A pipe or a device cannot be replaced, only written to.
    if (present && !present.isFile()) return await write(output);
    return await inDraftFolder(dirname(resolve(output)), async (folder) => {
      const draft = join(folder, 'draft');
      const result = await write(draft);
      await flushAll(draft);
      await renamePatiently(draft, output);
      return result;
    });
  } catch (error) {
    if (error instanceof UserError && !signal.aborted) throw error;
    throw new UserError(signal.aborted ? 'Cancelled.' : `Cannot write ${output}: ${causeOf(error)}.`);
  }
}
