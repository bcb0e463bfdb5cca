import { readFileSync } from 'node:fs';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, until } from '../../e2e/support/processes';
import { onPort, openStation } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';

afterEach(cleanUp);

it('answers each of several quick marks with its own marker, which can be edited at once', async () => {
  const window = await openStation(onPort((await tappedSimulator()).port));
  await window.linked();
  const job = await window.ask({ type: 'createJob', title: 'Pier' });
  // A mark with a still takes longer than one without, and must not be overtaken.
  const stills = [readFileSync('docs/images/fly.jpg'), undefined, undefined, undefined];
  const marks = await Promise.all(
    stills.map(async (bytes, i) => {
      const mark = await window.ask({ type: 'mark', bytes, note: `Note ${i}` });
      await window.ask({ type: 'editFinding', ...mark, change: { part: `Pile ${i}` } });
      return mark;
    }),
  );
  expect(marks.map(({ marker }) => marker)).toEqual([0, 1, 2, 3]);
  const { markers } = await window.ask({ type: 'openDive', dive: marks[0].dive });
  expect(marks.map(({ marker }) => markers.find(({ id }, i) => (id ?? i) === marker))).toMatchObject(
    stills.map((bytes, i) => ({
      note: `Note ${i}`,
      part: `Pile ${i}`,
      ...(bytes && { still: expect.any(String) }),
    })),
  );
  await until(async () => (await window.ask({ type: 'openJob', job })).findings.length === 4);
});

it('keeps a mark whose still is being saved as the dive ends', async () => {
  const window = await openStation(onPort((await tappedSimulator()).port));
  await window.linked();
  const [{ dive }] = await Promise.all([
    window.ask({ type: 'mark', bytes: readFileSync('docs/images/fly.jpg'), note: 'Last' }),
    window.ask({ type: 'updateSettings', patch: { connection: { kind: 'none' } } }),
  ]);
  await until(() => !window.state.dive);
  expect((await window.ask({ type: 'openDive', dive })).markers).toMatchObject([{ note: 'Last' }]);
});

it('refuses a mark when there is no dive', async () => {
  const window = await openStation({ connection: { kind: 'none' } });
  await expect(window.ask({ type: 'mark' })).rejects.toThrow(/no dive to mark/);
});
