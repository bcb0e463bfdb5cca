import { toHex } from '../bytes';
import { compassDegrees, round } from '../maths/scalar';
import { FRAMINGS } from './framing';
import { decodeModuleReport, decodePropulsion } from './modules';
import { DEVICE_TYPES, READ_FLAG, REGISTER_FILE_LENGTH, responseBody, type Packet } from './packet';
import * as pro4 from './pro4';
import { PRO4 } from './pro4';
import { PRO4_REGISTERS } from './pro4-registers';
import { decodeRegisters } from './register';

export interface PacketDescription extends Omit<Packet, 'payload'> {
  payload: string;
  /** Present where the packet is one that Leadline knows. */
  fields?: object;
}

export function describePacket(packet: Packet): PacketDescription {
  const fields = packet.kind === 'request' ? requestFields(packet) : responseFields(packet);
  return {
    ...packet,
    payload: toHex(packet.payload),
    ...(fields && Object.keys(fields).length > 0 && { fields }),
  };
}

/** A packet's header in words, and then its fields or else its payload. */
export function summarisePacket(packet: PacketDescription): [string, string] {
  const { framing, kind, id, flags, address, payload, fields } = packet;
  const header = `${framing} ${kind === 'request' ? 'request ' : 'response'} id ${toHex([id])} flags ${toHex([flags])} address ${toHex([address])}`;
  const named = Object.entries(fields ?? {}).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return [header, fields ? named.join(' ') : payload];
}

/** Whether a request, as far as we know the devices, sets a thruster, a hold or the manipulator going. */
export function commandsMotion(packet: Packet): boolean {
  if (packet.payload.length === 0) return false;
  const manipulator = pro4.manipulatorMotion({ ...packet, id: pro4.MANIPULATOR.id });
  return (
    packet.address < pro4.FLIGHT_LENGTH ||
    decodePropulsion(packet) !== undefined ||
    (manipulator ?? 'stop') !== 'stop'
  );
}

function requestFields(packet: Packet): object | undefined {
  if (packet.framing === 'vrcsr') return decodePropulsion(packet);
  const manipulator = pro4.manipulatorMotion(packet);
  if (manipulator) return { manipulator };
  if (packet.id !== PRO4.id || packet.address >= REGISTER_FILE_LENGTH) return undefined;
  return decodeRegisters(PRO4_REGISTERS, packet.address, packet.payload);
}

function responseFields(packet: Packet): object | undefined {
  if (packet.framing === 'vrcsr') return decodeModuleReport(packet);
  const { deviceType, data } = responseBody(packet);
  if (
    deviceType === DEVICE_TYPES.rov &&
    packet.flags >= READ_FLAG &&
    packet.address === FRAMINGS.pro4.special.configuration
  ) {
    return pro4.decodeConfiguration(data);
  }
  const readings = pro4.decodeReadings(packet);
  if (!readings) return undefined;
  const firmware = pro4.firmwareOf(readings);
  return {
    ...readings,
    ...(readings.headingDeg !== undefined && { headingDeg: round(compassDegrees(readings.headingDeg), 1) }),
    ...(firmware && { firmware }),
  };
}
