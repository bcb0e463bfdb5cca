import type { Command, MotionName } from '@shared/contract/commands';
import { KILL_MODE } from '@shared/vehicle/vehicle';
import { dispatch } from './connection';
import { warn } from './toast-store';

/** A press must not start the vehicle long after the pilot has given it up. */
const PATIENCE_MS = 1000;

/** What the screen shows that is not in force: being typed, refused, or still on its way to the station. */
export const unsettled = new Map<unknown, { label: string; text?: string; saving?: Promise<unknown> }>();

/**
 * The one way to start motion. The command is made only once all that is shown is in force, so it flies what is shown
 * or does not start. Switching off never waits.
 */
export async function steer(make: () => Command<MotionName>): Promise<boolean> {
  const asked = make();
  if (
    asked.type === 'setHold' ? !asked.on : asked.type === 'setMode' && [null, KILL_MODE].includes(asked.mode)
  )
    return dispatch(asked);
  const saving = [...unsettled.values()].flatMap((each) => each.saving ?? []);
  if (saving.length > 0)
    await Promise.race([Promise.all(saving), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  const [obstacle] = unsettled.values();
  return obstacle
    ? warn(`Not started: ${obstacle.label} is not set. Set it, and press again.`)
    : dispatch(make());
}

/** For a button whose command holds nothing that a field has yet to save. */
export const steers = (command: Command<MotionName>) => (): void => void steer(() => command);
