import { afterEach, expect, it, vi } from 'vitest';
import { SerialPort } from 'serialport';
import { cleanUp, defer, serialPair } from '../../e2e/support/processes';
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
