import { rm, stat } from 'node:fs/promises';
import { UserError } from '@shared/errors';
import { causeOf, renamePatiently } from '../system/files';

/** An export that fails or is interrupted leaves any earlier file as it was. */
export async function writeOut<T>(
  source: string,
  output: string,
  write: (path: string) => Promise<T>,
  signal: AbortSignal,
): Promise<T> {
  const [own, present] = await Promise.all([stat(source), stat(output).catch(() => undefined)]);
  if (present?.ino === own.ino && present.dev === own.dev)
    throw new UserError(
      `${output} is the ${/\.json$/i.test(source) ? 'job' : 'dive log'} itself. Choose another name.`,
    );
  // A pipe or a device cannot be replaced, only written to.
  const path = present && !present.isFile() ? output : `${output}.${process.pid}.tmp`;
  try {
    const result = await write(path);
    if (path !== output) await renamePatiently(path, output);
    return result;
  } catch (error) {
    if (path !== output) await rm(path, { force: true }).catch(() => {});
    if (error instanceof UserError && !signal.aborted) throw error;
    throw new UserError(signal.aborted ? 'Cancelled.' : `Cannot write ${output}: ${causeOf(error)}.`);
  }
}
