import { viewOf } from '../bytes';
import { DEVICE_TYPES, READ_FLAG, REGISTER_FILE_LENGTH, relayId, responseBody, type Packet } from './packet';
import { pro4Register, PRO4_REGISTERS } from './pro4-registers';
import { decodeRegisters, register, writeRegister, type Register, type RegisterValues } from './register';
import { customCommand, read, request, type Target } from './requests';

export const PRO4: Target = { framing: 'pro4', id: 1 };
export const MANIPULATOR: Target = { framing: 'pro4', id: relayId(2) };

/** In either hold register. Zero would be a live target. */
export const HOLD_OFF = 0xffff;
export const OTHER_CAMERA_BIT = 0b10;
export const FLIGHT_FLAGS = 5;
export const FLIGHT_REGISTERS = PRO4_REGISTERS.filter(({ access }) => access === 'flight');
export const FLIGHT_LENGTH = 0x0f;

/** In the order of their bits in register 0x0A. */
export const CAMERA_MENU_KEYS = ['menu', 'up', 'down', 'left', 'right', 'off'] as const;
export type CameraMenuKey = (typeof CAMERA_MENU_KEYS)[number];
export const ALL_STOP: RegisterValues = { depthHoldMbar: HOLD_OFF, headingHoldDeg: HOLD_OFF };

/** Writes every flight register. Those not named are zero, and the holds off. */
export function flightRequest(values: RegisterValues): Packet {
  const payload = new Uint8Array(FLIGHT_LENGTH);
  for (const entry of FLIGHT_REGISTERS) {
    writeRegister(entry, payload, entry.address, values[entry.name] ?? ALL_STOP[entry.name] ?? 0);
  }
  return request(PRO4, FLIGHT_FLAGS, 0, payload);
}

export function readBetween(first: string, last: string): Packet {
  const from = pro4Register(first);
  const to = pro4Register(last);
  return read(PRO4, from.address, to.address + to.size - from.address);
}

export const MANIPULATOR_CODES = { stop: 0, close: 2, open: 3 } as const;
export type ManipulatorMotion = keyof typeof MANIPULATOR_CODES;
const MANIPULATOR_CODE_OFFSET = 6;

export const manipulatorRequest = (motion: ManipulatorMotion): Packet =>
  customCommand(MANIPULATOR, [0x35, 0x49, 0, 0, 0, 0, MANIPULATOR_CODES[motion], 0]);

export function manipulatorMotion({ id, payload }: Packet): ManipulatorMotion | undefined {
  if (id !== MANIPULATOR.id || payload[0] !== 0x35 || payload[1] !== 0x49) return undefined;
  const motions = Object.keys(MANIPULATOR_CODES) as ManipulatorMotion[];
  return motions.find((motion) => MANIPULATOR_CODES[motion] === payload[MANIPULATOR_CODE_OFFSET]);
}

/** Lays registers end to end, as a device-specific reply carries them. */
function packed(...members: (string | Register)[]): Register[] {
  let address = 0;
  return members.map((member) => {
    const entry = { ...(typeof member === 'string' ? pro4Register(member) : member), address };
    address += entry.size;
    return entry;
  });
}

const ATTITUDE = ['headingDeg', 'pitchDeg', 'rollDeg', 'pressureMbar'];

export const REPLY_LAYOUTS: Partial<Record<number, Register[]>> = {
  1: packed(...ATTITUDE),
  2: packed(...ATTITUDE),
  3: packed(...ATTITUDE, 'waterTempC'),
  4: packed(...ATTITUDE, register(0, 'i16', 'internalTempRaw', 'Internal temperature'), 'humidityPercent'),
  // The vendor's struct puts water temperature before humidity; the vendor's own capture has them this way round.
  [FLIGHT_FLAGS]: packed(
    ...ATTITUDE,
    ...[
      'yawRotation',
      'pitchRotation',
      'rollRotation',
      'surgeAcceleration',
      'swayAcceleration',
      'heaveAcceleration',
    ],
    ...['magnetometerX', 'magnetometerY', 'magnetometerZ', 'sensorStatus'],
    ...['humidityPercent', 'waterTempC', 'powerAvailablePercent'],
  ),
};

export const layoutLength = (layout: readonly Register[]): number =>
  layout.reduce((n, { size }) => n + size, 0);

/** The readings in a reply from the ROV, or nothing when it is another device's or has the wrong length. */
export function decodeReadings(reply: Packet): RegisterValues | undefined {
  const { deviceType, data } = responseBody(reply);
  if (reply.framing !== 'pro4' || deviceType !== DEVICE_TYPES.rov) return undefined;
  if (reply.flags >= READ_FLAG) {
    return reply.address < REGISTER_FILE_LENGTH
      ? decodeRegisters(PRO4_REGISTERS, reply.address, data)
      : undefined;
  }
  const layout = REPLY_LAYOUTS[reply.flags];
  if (!layout) return undefined;
  // Later firmware may add to the end of the flight reply.
  const spare = data.length - layoutLength(layout);
  return spare === 0 || (spare > 0 && reply.flags === FLIGHT_FLAGS)
    ? decodeRegisters(layout, 0, data)
    : undefined;
}

export function firmwareOf(values: RegisterValues): string | undefined {
  const { firmwareMajor, firmwareMinor, firmwarePatch } = values;
  return firmwarePatch === undefined ? undefined : `${firmwareMajor}.${firmwareMinor}.${firmwarePatch}`;
}

export const BOARDS = [
  'cpu',
  'power',
  'depth',
  'cameraIo',
  'camera',
  'lights',
  'horizontalThrusters',
  'verticalThruster',
] as const;

export interface Configuration {
  bootloaderVersion: number;
  deviceType: number;
  serialNumber: string;
  validFlag: number;
  layoutVersion: number;
  boards: Record<(typeof BOARDS)[number], string>;
}

const SERIAL = { offset: 4, length: 16 };
const boardField = (index: number) => ({ offset: 36 + 32 * index, length: 32 });
export const CONFIGURATION_LENGTH = boardField(BOARDS.length).offset;

export function decodeConfiguration(data: Uint8Array): Configuration | undefined {
  if (data.length < CONFIGURATION_LENGTH) return undefined;
  const view = viewOf(data);
  const text = ({ offset, length }: typeof SERIAL) =>
    String.fromCharCode(...data.subarray(offset, offset + length)).replace(/[^ -~].*/s, '');
  return {
    bootloaderVersion: view.getUint16(0, true),
    deviceType: view.getUint16(2, true),
    serialNumber: text(SERIAL),
    validFlag: view.getUint32(28, true),
    layoutVersion: view.getUint32(32, true),
    boards: Object.fromEntries(
      BOARDS.map((board, i) => [board, text(boardField(i))]),
    ) as Configuration['boards'],
  };
}

export function encodeConfiguration(configuration: Configuration): Uint8Array {
  const data = new Uint8Array(CONFIGURATION_LENGTH);
  const view = viewOf(data);
  const put = ({ offset, length }: typeof SERIAL, text: string) =>
    data.set(new TextEncoder().encode(text).subarray(0, length), offset);
  view.setUint16(0, configuration.bootloaderVersion, true);
  view.setUint16(2, configuration.deviceType, true);
  put(SERIAL, configuration.serialNumber);
  view.setUint32(28, configuration.validFlag, true);
  view.setUint32(32, configuration.layoutVersion, true);
  BOARDS.forEach((board, i) => put(boardField(i), configuration.boards[board]));
  return data;
}
