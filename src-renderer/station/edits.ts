import type { Command, CommandName, ResultOf } from '@shared/contract/commands';
import { DAMAGE_ADVICE } from '@shared/contract/job-commands';
import { messageOf } from '@shared/errors';
import { act, request } from './connection';
import { confirm } from './question';
import { toast, warn } from './toast-store';

type Changing = 'changeJob' | 'changeTerm' | 'changePart' | 'changeLevels' | 'editFinding' | 'editReading';

export const change = <Name extends Changing>(
  type: Name,
  { id }: { id: string },
  fields: Extract<Command<Changing>, { type: Name }>['change'],
): Promise<boolean> => act({ type, id, change: fields } as Command<Changing>);

/** It asks first where the thing is in `use`, and offers to undo it afterwards. */
export function removing(
  what: string,
  use: string | undefined,
  set: (removed: boolean) => Promise<boolean>,
): void {
  const remove = async () => (await set(true)) && toast({ text: `Removed ${what}.`, undo: () => set(false) });
  if (use) confirm({ title: `Remove ${what}?`, text: use, verb: 'Remove', onConfirm: remove });
  else void remove();
}

/** For what leaves this computer. Where the records are damaged, it goes only at the user's word. */
export async function deliver<Name extends CommandName>(
  command: { type: Name; anyway?: boolean } & Command<Name>,
  then: (result: ResultOf<Name>) => void,
): Promise<void> {
  try {
    then(await request<Name>(command));
  } catch (error) {
    const text = messageOf(error);
    if (!text.endsWith(DAMAGE_ADVICE)) return void warn(text);
    confirm({
      title: 'Something is damaged',
      text: `${text.slice(0, -DAMAGE_ADVICE.length)} If you go on, the report says that findings may be missing.`,
      verb: 'Go on anyway',
      onConfirm: () => deliver<Name>({ ...command, anyway: true }, then),
    });
  }
}
