import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { splitSerialAddress } from '@shared/contract/serial-address';
import type { PortInfo } from '@shared/contract/state';
import { messageOf, UserError } from '@shared/errors';
import { BAUD_RATE } from '@shared/protocol/framing';
import { CLOSE_TIMEOUT_MS, MAX_BACKLOG, type Port, type PortListener } from './port';
import { runPromisesPromptly } from './prompt-promises';

const LIST_TIMEOUT_MS = 4000;
const BREAK_MS = 5;

/** Loaded on first use, so that a missing native binary costs only the serial link. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (error) {
    throw new UserError(
      `The serial driver did not load (${messageOf(error).split('\n')[0]}). Reinstall Leadline.`,
    );
  }
}

/** The binding gives no error codes, only each system's own words. */
export function explainSerialFailure(path: string, message: string, platform = process.platform): string {
  const busy = `${path} is in use by another program. Close the other console, sonar or GPS program.`;
  if (/no such file|file not found|ENOENT/i.test(message))
    return `There is no port ${path}. Plug in the adapter, or choose another port.`;
  if (/lock|busy/i.test(message)) return busy;
  if (/access denied/i.test(message) && platform === 'win32') return busy;
  if (/permission|access denied/i.test(message))
    return `No permission to open ${path}. Add your user to the dialout group, then log in again.`;
  return `Cannot open ${path} as a serial port (${message.replace(/^Error:? /, '')}). Check that it is the right adapter.`;
}

export async function openSerial(
  address: string,
  listener: PortListener,
  baudRate = BAUD_RATE,
  announcesBaud = false,
): Promise<Port> {
  const { path, rts } = splitSerialAddress(address);
  const port = new (await loadSerialPort())({ path, baudRate, autoOpen: false });
  await new Promise<void>((resolve, reject) => {
    port.open((error) =>
      error ? reject(new UserError(explainSerialFailure(path, error.message))) : resolve(),
    );
  });
  const refusal = rts && (await new Promise((done) => port.set({ rts: true, dtr: true }, done)));
  if (refusal) {
    await new Promise((closed) => port.close(closed));
    throw new UserError(`${path} cannot raise RTS (${messageOf(refusal)}). Switch RTS off for this port.`);
  }
  // A port that cannot send a break may still reach a device that already has the rate.
  for (const brk of announcesBaud ? [true, false] : [])
    await new Promise((done) => port.set({ brk }, done)).then(() => sleep(BREAK_MS));
  const relax = runPromisesPromptly();
  port.on('data', (bytes: Buffer) => listener.data(bytes));
  port.on('error', (error) => listener.closed(error.message));
  port.on('close', () => listener.closed('the adapter was unplugged'));
  if (announcesBaud) port.write('U');
  return {
    write: (bytes) => void (port.isOpen && port.writableLength < MAX_BACKLOG && port.write(bytes)),
    async close() {
      // A port whose adapter has been pulled may never finish either step.
      const step = (run: (done: () => void) => void) =>
        Promise.race([new Promise<void>(run), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
      if (port.isOpen)
        await step((done) =>
          port.write(Buffer.alloc(0), () => (port.isOpen ? port.drain(() => done()) : done())),
        );
      if (port.isOpen) await step((done) => port.close(() => done()));
      relax();
    },
  };
}

/** Opens nothing. */
export async function listSerialPorts(): Promise<PortInfo[]> {
  // The library's own type for these does not resolve through its package exports.
  const found = (await loadSerialPort()).list() as Promise<
    { path: string; manufacturer?: string; vendorId?: string }[]
  >;
  const listing = found.catch((error: unknown) => messageOf(error));
  const ports = await Promise.race([listing, sleep(LIST_TIMEOUT_MS, 'it took too long', { ref: false })]);
  if (typeof ports === 'string')
    throw new UserError(`The serial ports could not be listed (${ports}). Type the port's name instead.`);
  return ports
    .map(({ path, manufacturer, vendorId }) => ({
      path,
      description: manufacturer ?? '',
      usb: vendorId !== undefined,
    }))
    .sort((a, b) => Number(b.usb) - Number(a.usb) || a.path.localeCompare(b.path, 'en', { numeric: true }));
}
