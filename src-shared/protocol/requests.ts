import { concatBytes, NO_BYTES } from '../bytes';
import { FRAMINGS, type FramingName } from './framing';
import { isMulticast, MAX_READ_LENGTH, NO_REPLY, READ_FLAG, type Packet } from './packet';

/** Whom a request is for: a node, a group, a relayed node or everyone. */
export interface Target {
  framing: FramingName;
  id: number;
}

export const SAVE_PASSWORD = 0x1234;
export const SAVE_COMPLETE = 0x4321;
export const REBOOT_CODE: readonly number[] = [0xde, 0xad];
/** PRO4 framing only. */
export const UNIQUE_ID_ADDRESS = 0xfd;
export const UNIQUE_ID_LENGTH = 16;

const special = (target: Target) => FRAMINGS[target.framing].special;

/** Writes `payload` at `address`; `flags` then chooses the reply. */
export function request(
  target: Target,
  flags: number,
  address: number,
  payload: ArrayLike<number> = NO_BYTES,
): Packet {
  const { framing, id } = target;
  return { framing, kind: 'request', id, flags, address, payload: Uint8Array.from(payload) };
}

/** Without a count, reads to the end of the register file. */
export function read(target: Target, address: number, count = 0): Packet {
  if (count < 0 || count > MAX_READ_LENGTH) {
    throw new RangeError(`One read takes at most ${MAX_READ_LENGTH} bytes, not ${count}.`);
  }
  return request(target, READ_FLAG + count, address);
}

export const write = (target: Target, address: number, data: ArrayLike<number>): Packet =>
  request(target, NO_REPLY, address, data);

export const detect = (target: Target): Packet => request(target, 1, 0);

export const customCommand = (target: Target, data: ArrayLike<number>, flags = NO_REPLY): Packet =>
  request(target, flags, special(target).customCommand, data);

export const readConfigurationSize = (target: Target): Packet =>
  read(target, special(target).configurationSize, 2);
export const readConfiguration = (target: Target): Packet => read(target, special(target).configuration);
export const readUniqueId = (target: Target): Packet => read(target, UNIQUE_ID_ADDRESS, UNIQUE_ID_LENGTH);

export const setNodeId = (target: Target, node: number): Packet =>
  write(target, special(target).nodeId, [checkId(node)]);
export const setGroupId = (target: Target, group: number): Packet =>
  write(target, special(target).groupId, [checkId(group)]);

/** Only the device with this unique id obeys, which separates two that share a node id. */
export function setNodeIdByUniqueId(target: Target, uniqueId: Uint8Array, node: number): Packet {
  if (uniqueId.length !== UNIQUE_ID_LENGTH)
    throw new RangeError(`A unique id has ${UNIQUE_ID_LENGTH} bytes.`);
  return write(target, UNIQUE_ID_ADDRESS, concatBytes([uniqueId, [checkId(node)]]));
}

export const save = (target: Target): Packet =>
  write(target, special(target).save, [SAVE_PASSWORD & 0xff, SAVE_PASSWORD >> 8]);
/** Reads `SAVE_COMPLETE` once a save is done. */
export const readSaveState = (target: Target): Packet => read(target, special(target).save, 2);
export const reboot = (target: Target): Packet => write(target, special(target).reboot, REBOOT_CODE);

export const expectsReply = ({ id, flags }: Packet): boolean => flags !== NO_REPLY && !isMulticast(id);

/** There are no request ids, so a reply is known by its sender and its shape. */
export function answers(reply: Packet, asked: Packet, node = asked.id): boolean {
  if (reply.kind !== 'response' || reply.framing !== asked.framing || reply.id !== node) return false;
  // A protocol adapter may answer a custom command as if it were a read.
  const custom = asked.framing === 'pro4' && asked.address === special(asked).customCommand;
  if (asked.flags < READ_FLAG) return reply.flags < READ_FLAG || custom;
  return reply.flags >= READ_FLAG && reply.address === asked.address;
}

function checkId(id: number): number {
  if ((id & 0x7f) !== id) throw new RangeError(`A node or group id is 0 to 127, not ${id}.`);
  return id;
}
