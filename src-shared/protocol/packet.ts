import { concatBytes } from '../bytes';
import { EXTENDED_LENGTH, FRAMINGS, MAX_PAYLOAD_LENGTH, type FramingName, type PacketKind } from './framing';

export interface Packet {
  framing: FramingName;
  kind: PacketKind;
  id: number;
  flags: number;
  address: number;
  /** In a response, the device type comes first. */
  payload: Uint8Array;
}

export const BROADCAST_ID = 0xff;
const MULTICAST_BIT = 0x80;
const RELAY_BIT = 0x40;

export const multicastId = (group: number): number => MULTICAST_BIT | group;
/** Asks the ROV to pass the packet to a node on its accessory bus. */
export const relayId = (node: number): number => RELAY_BIT | node;
export const isMulticast = (id: number): boolean => (id & MULTICAST_BIT) !== 0;

export const NO_REPLY = 0;
/** Plus a count, reads that many bytes from the address; alone, reads to the end of the register file. */
export const READ_FLAG = 0x80;
export const MAX_READ_LENGTH = 0x7f;
export const REGISTER_FILE_LENGTH = 0xf0;

export const DEVICE_TYPES = {
  host: 0,
  rov: 1,
  manipulator: 2,
  camera: 3,
  thruster: 4,
  radiationSensor: 5,
  cpProbe: 6,
  light: 7,
  protocolAdapter: 0x10,
  m5Thruster: 0x81,
  m5Power: 0x82,
  m5Led: 0x83,
  commsHub: 0xc1,
  attitude: 0xc2,
} as const;

/** Splits a response's payload. A type byte of 0xFF is extended by the byte after it. */
export function responseBody({ payload }: Packet): { deviceType: number; data: Uint8Array } {
  const extended = payload[0] === 0xff && payload.length > 1;
  return extended
    ? { deviceType: 0xff00 | payload[1]!, data: payload.subarray(2) }
    : { deviceType: payload[0] ?? -1, data: payload.subarray(1) };
}

function oneByte(field: string, value: number): number {
  if ((value & 0xff) !== value) throw new RangeError(`A packet's ${field} is one byte, not ${value}.`);
  return value;
}

export function encodePacket({ framing: name, kind, id, flags, address, payload }: Packet): Uint8Array {
  const fields = [oneByte('id', id), oneByte('flags', flags), oneByte('address', address)];
  if (payload.length > MAX_PAYLOAD_LENGTH) {
    throw new RangeError(`A payload holds at most ${MAX_PAYLOAD_LENGTH} bytes, not ${payload.length}.`);
  }
  const framing = FRAMINGS[name];
  const checkOf = (bytes: Uint8Array) => {
    const check = framing.check(bytes);
    return new Uint8Array(framing.checkLength).map((_, i) => check >>> (8 * i));
  };
  const header = new Uint8Array([
    ...framing.sync[kind],
    ...fields,
    Math.min(payload.length, EXTENDED_LENGTH),
  ]);
  const low = payload.length & 0xff;
  const high = payload.length >> 8;
  const extension = payload.length >= EXTENDED_LENGTH ? [low, high, low ^ high] : [];
  return concatBytes([header, checkOf(header), extension, payload, checkOf(payload)]);
}
