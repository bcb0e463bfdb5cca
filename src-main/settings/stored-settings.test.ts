import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, scratchFolder } from '../../e2e/support/processes';
import { SettingsStore } from './settings-store';
import { storedSettingsSchema } from './stored-settings';

afterEach(cleanUp);

/** As commit 981f891 wrote it. */
const FIXTURE = 'e2e/fixtures/format-2/settings.json';
const { dvl, instruments, version, ...others } = JSON.parse(readFileSync(FIXTURE, 'utf8'));

it('opens settings of format 1 whole, with their Water Linked as the first instrument', async () => {
  const folder = scratchFolder();
  copyFileSync(FIXTURE, join(folder, 'settings.json'));
  const { current } = await SettingsStore.load(folder, {});
  const waterLinked = { kind: 'waterlinked-dvl', address: 'tcp://127.0.0.1:16171', mounting: dvl.mounting };
  expect(version).toBe(1);
  expect(current).toMatchObject({ ...others, version: 2, instruments: [waterLinked, ...instruments] });
  expect(current).not.toHaveProperty('dvl');
  expect(storedSettingsSchema.parse(JSON.parse(JSON.stringify(current)))).toEqual(current);
});

it.each(['rowe', 'none'])('keeps the mounting of a DVL of the kind %s', (kind) => {
  const read = storedSettingsSchema.parse({ version: 1, dvl: { ...dvl, kind }, instruments });
  expect(read).toMatchObject({ rowe: { on: kind === 'rowe', mounting: dvl.mounting }, instruments });
});

it('refuses settings from a newer release', async () => {
  const folder = scratchFolder();
  const text = JSON.stringify({ ...others, version: 3 });
  writeFileSync(join(folder, 'settings.json'), text);
  await expect(SettingsStore.load(folder, {}, false)).rejects.toThrow(/newer/);
  expect(readFileSync(join(folder, 'settings.json'), 'utf8')).toBe(text);
});
