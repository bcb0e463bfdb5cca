import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, until } from '../../e2e/support/processes';
import { JPEG, seenBy } from '../../e2e/support/records';
import { onPort, openStation } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { DiveReader } from '../log/reader';
import { pictureOf } from '../exports/reports/pictures';

afterEach(cleanUp);

it('gives each of several quick marks its own number, and the part of its press', async () => {
  const window = await openStation(onPort((await tappedSimulator()).port));
  await window.linked();
  const job = await window.ask({ type: 'createJob', title: 'Pier' });
  await window.ask({ type: 'importParts', job, bytes: Buffer.from('bents 1 to 2, rows A to C') });
  const presses = [0, 1, 2].flatMap((i) => [
    { type: 'stepPart', by: 1 },
    { type: 'mark', note: `Note ${i}` },
  ]);
  const [, first] = await Promise.all([...presses, { type: 'stepPart', by: 1 }].map(window.ask));
  await window.ask({ type: 'addPicture', finding: first.finding, kind: 'still', bytes: JPEG });
  await window.ask({ type: 'editFinding', id: first.finding, change: { note: 'Retyped' } });
  const marked = [
    ['1', '1-A', 'Retyped'],
    ['2', '1-B', 'Note 1'],
    ['3', '1-C', 'Note 2'],
  ];
  expect(
    (await seenBy(window, job)).findings.map(({ number, partName, note }) => [number, partName, note]),
  ).toEqual(marked);

  // A log that is copied alone says the same.
  await window.station.close();
  const log = new DiveReader(join(window.dataDir, 'dives', `${first.dive}.mcap`));
  log.close();
  const { markers, parts } = log.summary;
  expect(markers.map(({ number, part, note }) => [number, part, note])).toEqual(marked);
  expect([markers[0].still, parts.map(({ name }) => name)]).toEqual([
    expect.stringMatching(/^still_/),
    ['1-A', '1-B', '1-C', '2-A'],
  ]);
});

it('keeps a mark that is made as the dive ends', async () => {
  const window = await openStation(onPort((await tappedSimulator()).port));
  await window.linked();
  const [{ dive }] = await Promise.all([
    window.ask({ type: 'mark', note: 'Last' }),
    window.ask({ type: 'updateSettings', patch: { connection: { kind: 'none' } } }),
  ]);
  await until(() => !window.state.dive);
  expect((await window.ask({ type: 'openDive', dive })).markers).toMatchObject([{ note: 'Last' }]);
});

it('refuses a mark when there is no dive', async () => {
  const window = await openStation({ connection: { kind: 'none' } });
  await expect(window.ask({ type: 'mark' })).rejects.toThrow(/no dive to mark/);
});

it(
  "gives a finding the Smart Camera's own snapshot, after the mark is answered",
  { tags: 'slow' },
  async () => {
    const window = await openStation();
    await until(() => window.state.dive && window.state.camera?.connected);
    const job = await window.ask({ type: 'createJob', title: 'Pier' });
    await window.ask({ type: 'mark' });
    await window.ask({ type: 'chooseJob', job: null });
    const [{ name, kind }] = await until(
      async () => (await seenBy(window, job)).findings.find(({ pictures }) => pictures[0])?.pictures,
    );
    expect([kind, pictureOf(readFileSync(join(window.dataDir, 'media', name))).width > 600]).toEqual([
      'snapshot',
      true,
    ]);
    const { media } = await window.ask({ type: 'openDive', dive: window.state.dive });
    expect(media.filter((entry) => entry.kind === 'still')).toEqual([]);
  },
);
