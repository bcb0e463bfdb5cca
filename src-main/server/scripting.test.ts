import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, runProgram, scratchFolder, startLeadline } from '../../e2e/support/processes';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { DiveReader } from '../log/reader';

afterEach(cleanUp);

it("flies the manual's example program", async () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync('docs/scripting.md', 'utf8'));
  const { port, wire } = await tappedSimulator();
  const folder = scratchFolder();
  const server = startLeadline(['serve', '--port', port, '--listen', '0', '--data-dir', folder]);
  const [url] = /http\S+/.exec(await server.firstLine);
  const run = await runProgram(process.execPath, ['--input-type=module', '--eval', example, url]);
  expect(run).toMatchObject({ status: 0, stderr: '' });
  await server.stop();

  const [log] = readdirSync(join(folder, 'dives')).filter((name) => name.endsWith('.mcap'));
  const reader = new DiveReader(join(folder, 'dives', log));
  reader.close();
  expect(reader.summary.markers).toMatchObject([
    { note: 'Half a metre down', depth: expect.closeTo(0.5, 0.5) },
  ]);
  expect(wire.last.thrust).toEqual([0, 0, 0]);
});
