import { concatBytes } from '@shared/bytes';
import type { Command } from '@shared/contract/commands';
import { liveSonar } from '../sonar/screen';
import { act } from '../station/connection';
import { liveFeed } from '../station/feed';
import { toast, warn } from '../station/toast-store';
import { useView } from '../station/view';
import { largePlayer } from '../video/player';
import { captureSonar, captureStill } from '../video/still';

/** Marks this moment, with a still and the sonar's picture. With a `target`, the marker lies there on the chart. */
export async function mark(target?: Command<'mark'>['target']): Promise<void> {
  const pressedAt = performance.now();
  const [still, sonar] = await Promise.all([captureStill(true), captureSonar(liveSonar)]);
  const ageS = Math.min(60, (performance.now() - pressedAt) / 1000);
  const marked = await act(
    { type: 'mark', bytes: concatBytes([still, sonar]), sonarFrom: still.length, ageS, target },
    (marker) => useView.setState({ marker }),
  );
  if (marked && still.length === 0 && largePlayer().useState.getState().width > 0)
    warn('It is marked, but with no still: the video was frozen.');
  if (marked && target && Number.isNaN(liveFeed.read('latitude')))
    toast({ text: 'It is marked, but not on the chart: there is no position.' });
}
