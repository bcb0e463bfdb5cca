import { capitalised } from '../text';
import { register, registerRun, type Register, type RegisterOptions } from './register';

const percent: RegisterOptions = { unit: '%', min: 0, max: 100 };
const signedPercent: RegisterOptions = { unit: '%', min: -100, max: 100, access: 'flight' };
const angle: RegisterOptions = { unit: '°', divisor: 10 };
const volts: RegisterOptions = { unit: 'V', divisor: 100 };
const thousandths: RegisterOptions = { divisor: 1000, min: 0, max: 1, access: 'stored' };
const tenThousandths: RegisterOptions = { ...thousandths, divisor: 10_000 };
// The published map says 0 to 1, but a real vehicle holds negative gains.
const gain: RegisterOptions = { ...tenThousandths, min: -1 };

const each = (members: string[], name: string, label: string): [string, string][] =>
  members.map((member) => [member + name, `${capitalised(member)} ${label}`]);
const suffixed = (name: string, label: string, members: string[]): [string, string][] =>
  members.map((member) => [name + capitalised(member), `${label} ${member}`]);
const numbered = (name: string, label: string, count: number) =>
  suffixed(
    name,
    label,
    Array.from({ length: count }, (_, i) => String(i)),
  );

const THRUSTERS = ['port', 'starboard', 'vertical'];
const GAINS = ['P', 'I', 'D', 'K'];
const TERMS = ['P', 'I', 'D', 'output'];

/** The PRO4's register file. Decoding, the simulated vehicle and the documentation all come from this table. */
export const PRO4_REGISTERS: readonly Register[] = [
  ...registerRun(0x00, 'i16', each(THRUSTERS, 'Thrust', 'thrust'), signedPercent),
  register(0x06, 'u8', 'lights', 'Lights', { ...percent, access: 'flight' }),
  register(0x07, 'i8', 'tiltDeg', 'Camera tilt', { unit: '°', min: -90, max: 90, access: 'flight' }),
  register(0x08, 'i8', 'focus', 'Camera focus', signedPercent),
  register(0x09, 'u8', 'cameraSelect', 'Camera select bits', { access: 'flight' }),
  register(0x0a, 'u8', 'cameraMenu', 'Camera menu keys', { access: 'flight' }),
  register(0x0b, 'u16', 'depthHoldMbar', 'Depth hold target (65535 is off)', {
    unit: 'mbar',
    access: 'flight',
  }),
  register(0x0d, 'u16', 'headingHoldDeg', 'Heading hold target (65535 is off)', {
    unit: '°',
    access: 'flight',
  }),
  register(0x13, 'u8', 'powerAvailablePercent', 'Power available', percent),
  ...registerRun(0x14, 'u16', each(THRUSTERS, 'DeadBand', 'dead band'), thousandths),
  ...registerRun(0x1a, 'u16', each(THRUSTERS, 'Limit', 'limit'), thousandths),
  ...registerRun(0x20, 'u16', each(THRUSTERS, 'SlewRate', 'slew rate'), tenThousandths),
  ...registerRun(0x26, 'i16', suffixed('depthGain', 'Depth hold gain', GAINS), gain),
  ...registerRun(0x2e, 'i16', suffixed('headingGain', 'Heading hold gain', GAINS), gain),
  register(0x46, 'u16', 'maxCurrentAmps', 'Maximum current', { unit: 'A', divisor: 100, access: 'stored' }),
  register(0x48, 'u16', 'minVolts', 'Minimum voltage', { ...volts, access: 'stored' }),
  register(0x4a, 'u16', 'voltageDecrement', 'Voltage decrement', thousandths),
  register(0x4c, 'u16', 'voltageRecovery', 'Voltage recovery', tenThousandths),
  register(0x4e, 'u16', 'currentDecrement', 'Current decrement', thousandths),
  register(0x50, 'u16', 'currentRecovery', 'Current recovery', tenThousandths),
  register(0x52, 'u16', 'maxThrustChange', 'Largest thrust change', thousandths),
  // A real vehicle holds 500 here, so the published range of 0 to 100 is not applied.
  register(0x54, 'u16', 'thrustChangeClamp', 'Thrust change clamp', { unit: '%', access: 'stored' }),
  register(0x56, 'u16', 'thrustChangeRecovery', 'Thrust change recovery', tenThousandths),
  ...registerRun(0x58, 'u8', each(['least', 'most'], 'PowerPercent', 'power allowed'), {
    ...percent,
    access: 'stored',
  }),
  register(0x5f, 'u8', 'totalPowerPercent', 'Total power', percent),
  register(0x60, 'u8', 'startDropVolts', 'Tether voltage drop at start', { unit: 'V', divisor: 10 }),
  register(0x64, 'u8', 'attitudeSensor', 'Attitude sensor (0 KCF, 1 VN100)'),
  register(0x65, 'u8', 'pressureSensor', 'Pressure sensor type'),
  register(0x66, 'u16', 'pressureMbar', 'Absolute pressure (0 is no reading)', { unit: 'mbar' }),
  ...registerRun(0x68, 'i16', each(['heading', 'pitch', 'roll'], 'Deg', 'angle'), angle),
  ...registerRun(0x6e, 'i16', each(['yaw', 'pitch', 'roll'], 'Rotation', 'rotation, raw')),
  ...registerRun(0x74, 'i16', each(['surge', 'sway', 'heave'], 'Acceleration', 'acceleration'), {
    unit: 'm/s²',
    divisor: 1000,
  }),
  register(0x7a, 'i16', 'waterTempC', 'Water temperature', { unit: '°C', divisor: 100 }),
  register(0x7c, 'u16', 'tetherVolts', 'Tether voltage', volts),
  register(0x7e, 'u16', 'railVolts', '12 V rail', volts),
  register(0x80, 'u16', 'railAmps', '12 V rail current', { unit: 'A', divisor: 1000 }),
  register(0x84, 'u16', 'humidityPercent', 'Internal humidity', percent),
  register(0x86, 'u16', 'commErrors', 'Communication errors'),
  register(0x8c, 'u32', 'runTimeS', 'Total run time', { unit: 's' }),
  ...registerRun(0x90, 'u16', numbered('adc', 'Raw ADC channel', 8)),
  ...registerRun(0xa0, 'u16', numbered('servo', 'Servo output', 9), { unit: 'ticks' }),
  ...registerRun(0xb4, 'i16', suffixed('depthTerm', 'Depth hold term', TERMS), { divisor: 10_000 }),
  ...registerRun(0xbc, 'i16', suffixed('headingTerm', 'Heading hold term', TERMS), { divisor: 10_000 }),
  ...registerRun(0xc4, 'i16', suffixed('magnetometer', 'Raw magnetometer', ['X', 'Y', 'Z'])),
  register(0xe3, 'u16', 'sensorStatus', 'Attitude sensor status'),
  ...registerRun(0xeb, 'u8', suffixed('firmware', 'Firmware', ['major', 'minor', 'patch'])),
];

const BY_NAME = new Map(PRO4_REGISTERS.map((entry) => [entry.name, entry]));

export function pro4Register(name: string): Register {
  const found = BY_NAME.get(name);
  if (!found) throw new RangeError(`The PRO4 has no register named ${name}.`);
  return found;
}
