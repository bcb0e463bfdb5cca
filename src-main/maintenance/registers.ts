import { setTimeout as sleep } from 'node:timers/promises';
import { toHex, viewOf } from '@shared/bytes';
import { UserError } from '@shared/errors';
import { responseBody, type Packet } from '@shared/protocol/packet';
import { decodeReadings, PRO4 } from '@shared/protocol/pro4';
import { PRO4_REGISTERS } from '@shared/protocol/pro4-registers';
import { readRegister, writeRegister, type Register, type RegisterValues } from '@shared/protocol/register';
import { read, readSaveState, save, SAVE_COMPLETE, write } from '@shared/protocol/requests';

/** Sends a request between flight exchanges. Nothing comes back when there is no reply. */
export type Transact = (request: Packet) => Promise<Packet | undefined>;

export const STORED_REGISTERS = PRO4_REGISTERS.filter(({ access }) => access === 'stored');
const TRIES = 3;
const SAVE_POLLS = 15;
const SAVE_POLL_MS = 200;

export async function ask(transact: Transact, request: Packet): Promise<Packet> {
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const reply = await transact(request);
    if (reply) return reply;
  }
  throw new UserError('The vehicle did not answer. Check the link.');
}

export async function readAll(transact: Transact): Promise<RegisterValues> {
  const values = decodeReadings(await ask(transact, read(PRO4, 0)));
  if (!values) throw new UserError('The device that answered is not a PRO4.');
  return values;
}

function checked(
  name: string,
  value: number,
  present: RegisterValues,
): { entry: Register; bytes: Uint8Array }[] {
  const entry = STORED_REGISTERS.find((candidate) => candidate.name === name);
  if (!entry) throw new UserError(`${name} is not a register that can be edited.`);
  // A vehicle may hold a value outside the published range, and leaving it alone is no error.
  if (value === present[name]) return [];
  if (!(value >= entry.min && value <= entry.max))
    throw new UserError(
      `${entry.label} must be from ${entry.min} to ${entry.max}, not ${value}. Nothing was sent.`,
    );
  const bytes = new Uint8Array(entry.size);
  writeRegister(entry, bytes, 0, value);
  return readRegister(entry, bytes, 0) === present[name] ? [] : [{ entry, bytes }];
}

/** Checks every value first, then writes only those that differ, and reads each back. */
export async function writeChanged(transact: Transact, values: RegisterValues): Promise<void> {
  const present = await readAll(transact);
  const changes = Object.entries(values).flatMap(([name, value]) => checked(name, value, present));
  const failed = [];
  for (const { entry, bytes } of changes) {
    await transact(write(PRO4, entry.address, bytes));
    const { data } = responseBody(await ask(transact, read(PRO4, entry.address, entry.size)));
    if (toHex(data) !== toHex(bytes)) failed.push(entry.label);
  }
  if (failed.length > 0)
    throw new UserError(`The write failed: ${failed.join(', ')} did not read back as written.`);
}

export async function store(transact: Transact): Promise<void> {
  await transact(save(PRO4));
  for (let poll = 0; poll < SAVE_POLLS; poll++) {
    await sleep(SAVE_POLL_MS);
    const reply = await transact(readSaveState(PRO4));
    const data = reply && responseBody(reply).data;
    if (data?.length === 2 && viewOf(data).getUint16(0, true) === SAVE_COMPLETE) return;
  }
  throw new UserError(
    'The vehicle did not confirm that it stored its settings. Switch it off and on, and compare with the backup.',
  );
}
