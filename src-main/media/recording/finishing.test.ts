// @module-tag slow
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { cleanUp, defer, scratchFolder } from '../../../e2e/support/processes';
import { findFfmpeg } from '../../system/ffmpeg';
import { finishRecording } from './recording';

afterEach(cleanUp);

it('flushes the indexed copy, and then its name, while the first file is still there', async () => {
  const folder = scratchFolder();
  const first = join(folder, 'a.unfinished.mkv');
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'testsrc2=d=1', first]);
  const file = await open(first);
  await file.close();
  // No test can cut the power, so it looks at the folder at each flush.
  const seen = [];
  const sync = vi
    .spyOn(Object.getPrototypeOf(file), 'sync')
    .mockImplementation(async () => void seen.push(readdirSync(folder).sort().join(' ')));
  defer(() => sync.mockRestore());
  await finishRecording(await findFfmpeg(), folder, 'a');
  expect([seen, readdirSync(folder)]).toEqual([
    ['a.mkv.tmp a.unfinished.mkv', 'a.mkv a.unfinished.mkv'],
    ['a.mkv'],
  ]);
});
