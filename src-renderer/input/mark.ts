import type { Command } from '@shared/contract/commands';
import { liveSonar } from '../sonar/screen';
import { act } from '../station/connection';
import { liveFeed } from '../station/feed';
import { toast, warn } from '../station/toast-store';
import { useView } from '../station/view';
import { largePlayer } from '../video/player';
import { captureSonar, captureStill } from '../video/still';

/** Gives a finding these pictures. An empty one is none. */
export async function addPictures(
  finding: string,
  still: Uint8Array,
  sonar?: Uint8Array,
  at?: number,
): Promise<void> {
  for (const [kind, bytes] of [['still', still] as const, ['sonar', sonar] as const])
    if (bytes?.length) await act({ type: 'addPicture', finding, kind, bytes, at });
}

/** Marks this moment at once, and then adds its pictures. With a `target`, the finding lies there on the chart. */
export async function mark(target?: Command<'mark'>['target']): Promise<void> {
  let finding: string | undefined;
  const [, still, sonar] = await Promise.all([
    act({ type: 'mark', target }, (marked) => {
      ({ finding } = marked);
      // If the box went from under a note that is being typed, the rest of its letters would fly the vehicle.
      if (document.activeElement?.matches('.stage-foot input'))
        toast({ text: `Finding ${marked.number} is marked.` });
      else useView.setState({ marked });
    }),
    captureStill(true),
    captureSonar(liveSonar),
  ]);
  if (!finding) return;
  if (still.length === 0 && largePlayer().useState.getState().width > 0)
    warn('It is marked, but with no still: the video was frozen.');
  if (target && Number.isNaN(liveFeed.read('latitude')))
    toast({ text: 'It is marked, but not on the chart: there is no position.' });
  await addPictures(finding, still, sonar);
}
