import { toHex } from '../bytes';
import { compassDegrees, round } from '../maths/scalar';
import { FRAMINGS } from './framing';
import { decodeModuleReport, decodePropulsion } from './modules';
import { DEVICE_TYPES, READ_FLAG, REGISTER_FILE_LENGTH, responseBody, type Packet } from './packet';
import { decodeConfiguration, decodeReadings, firmwareOf, manipulatorMotion, PRO4 } from './pro4';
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

function requestFields(packet: Packet): object | undefined {
  if (packet.framing === 'vrcsr') return decodePropulsion(packet);
  const manipulator = manipulatorMotion(packet);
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
    return decodeConfiguration(data);
  }
  const readings = decodeReadings(packet);
  if (!readings) return undefined;
  const firmware = firmwareOf(readings);
  return {
    ...readings,
    ...(readings.headingDeg !== undefined && { headingDeg: round(compassDegrees(readings.headingDeg), 1) }),
    ...(firmware && { firmware }),
  };
}
