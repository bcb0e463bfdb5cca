import { concatBytes, viewOf } from '../bytes';
import { DEVICE_TYPES, multicastId, responseBody, type Packet } from './packet';
import { customCommand, request, type Target } from './requests';

export const THRUSTER_GROUP: Target = { framing: 'vrcsr', id: multicastId(1) };
export const STANDARD_REPLY_FLAGS = 2;
const PROPULSION_COMMAND = 0xaa;

/** By bit, lowest first. */
export const THRUSTER_FAULTS = [
  'undervoltage',
  'overvoltage',
  'overcurrent',
  'overheating',
  'stall',
  'stall warning',
];

export interface ModuleReport {
  /** Thrusters only. */
  rpm?: number;
  volts: number;
  amps: number;
  tempC: number;
  faults: number;
}

function encodeFloats(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  const view = viewOf(bytes);
  values.forEach((value, i) => {
    if (!Number.isFinite(value)) throw new RangeError(`A module takes only finite numbers, not ${value}.`);
    view.setFloat32(4 * i, value, true);
  });
  return bytes;
}

export function decodeFloats(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length >> 2 }, (_, i) => view.getFloat32(4 * i, true));
}

/** Commands every thruster at once, with a power of −1 to 1 for each motor id. Only `replyNode` answers. */
export const propulsionRequest = (powers: readonly number[], replyNode: number): Packet =>
  customCommand(
    THRUSTER_GROUP,
    concatBytes([[PROPULSION_COMMAND, replyNode], encodeFloats(powers)]),
    STANDARD_REPLY_FLAGS,
  );

export function decodePropulsion(packet: Packet): { replyNode: number; powers: number[] } | undefined {
  const { framing, kind, address, payload } = packet;
  if (framing !== 'vrcsr' || kind !== 'request' || address !== 0xf0) return undefined;
  if (payload[0] !== PROPULSION_COMMAND || payload.length % 4 !== 2) return undefined;
  return { replyNode: payload[1]!, powers: decodeFloats(payload.subarray(2)) };
}

/** Sets all three banks of an LED module to one level, 0 to 1. */
export const lightRequest = (node: number, level: number): Packet =>
  request({ framing: 'vrcsr', id: node }, STANDARD_REPLY_FLAGS, 0, encodeFloats([level, level, level]));

export function decodeModuleReport(reply: Packet): ModuleReport | undefined {
  const { deviceType, data } = responseBody(reply);
  const count = deviceType === DEVICE_TYPES.m5Thruster ? 4 : deviceType === DEVICE_TYPES.m5Led ? 3 : 0;
  if (reply.framing !== 'vrcsr' || reply.flags !== STANDARD_REPLY_FLAGS) return undefined;
  if (count === 0 || data.length !== 4 * count + 1) return undefined;
  const floats = decodeFloats(data);
  if (!floats.every(Number.isFinite)) return undefined;
  const [volts, amps, tempC] = floats.slice(-3) as [number, number, number];
  return { ...(count === 4 && { rpm: floats[0] }), volts, amps, tempC, faults: data[4 * count]! };
}

export function encodeModuleReport({ rpm, volts, amps, tempC, faults }: ModuleReport): Uint8Array {
  const [type, lead] = rpm === undefined ? [DEVICE_TYPES.m5Led, []] : [DEVICE_TYPES.m5Thruster, [rpm]];
  return concatBytes([[type], encodeFloats([...lead, volts, amps, tempC]), [faults]]);
}
