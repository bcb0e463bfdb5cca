import { afterEach, expect, it, vi } from 'vitest';
import { SerialPort } from 'serialport';
import {
  cleanUp,
  defer,
  LEADLINE,
  runProgram,
  serialPair,
  startSimulator,
} from '../../e2e/support/processes';
import { openSerial } from './serial-port';

afterEach(cleanUp);
const deaf = { data: () => {}, closed: () => {} };

it('raises RTS only when asked, and names a port that has none and lets it go', async () => {
  const { near } = await serialPair();
  const set = vi.spyOn(SerialPort.prototype, 'set');
  // A pseudo-terminal has no modem lines.
  await expect(openSerial(`${near}+rts`, deaf)).rejects.toThrow(/cannot raise RTS/);
  const port = await openSerial(near, deaf);
  defer(() => port.close());
  expect(set.mock.calls.map(([lines]) => lines)).toEqual([{ rts: true, dtr: true }]);
});

const { LEADLINE_NEW_NODE } = process.env;

it.skipIf(!LEADLINE_NEW_NODE)(
  'hears a reply without waiting for a timer, on Node 26.4 or later (needs LEADLINE_NEW_NODE)',
  { tags: 'slow' },
  async () => {
    const { near, far } = await serialPair();
    await startSimulator('--port', far);
    const trips = [];
    while (trips.length < 5)
      trips.push(
        JSON.parse(
          (await runProgram(LEADLINE_NEW_NODE, [LEADLINE, 'probe', '--port', near, '--json'])).stdout,
        ).roundTripMs,
      );
    // With the fault, each takes 150 ms or more.
    expect(trips.sort((a, b) => a - b)[2]).toBeLessThan(75);
  },
);
