import { clamp } from '../maths/scalar';

const TYPES = {
  u8: { size: 1, min: 0, max: 0xff },
  i8: { size: 1, min: -0x80, max: 0x7f },
  u16: { size: 2, min: 0, max: 0xffff },
  i16: { size: 2, min: -0x8000, max: 0x7fff },
  u32: { size: 4, min: 0, max: 0xffffffff },
} as const;

export type RegisterType = keyof typeof TYPES;

/** `flight` registers are written by every flight exchange; `stored` ones survive power-off once saved. */
export type RegisterAccess = 'flight' | 'stored' | 'read';

export interface Register {
  name: string;
  address: number;
  type: RegisterType;
  size: number;
  label: string;
  unit: string;
  /** The raw number divided by this is the value in `unit`. */
  divisor: number;
  min: number;
  max: number;
  access: RegisterAccess;
}

export type RegisterOptions = Partial<Pick<Register, 'unit' | 'divisor' | 'min' | 'max' | 'access'>>;
export type RegisterValues = Record<string, number>;

export function register(
  address: number,
  type: RegisterType,
  name: string,
  label: string,
  options: RegisterOptions = {},
): Register {
  const { size, min, max } = TYPES[type];
  const divisor = options.divisor ?? 1;
  return {
    name,
    address,
    type,
    size,
    label,
    unit: '',
    divisor,
    min: min / divisor,
    max: max / divisor,
    access: 'read',
    ...options,
  };
}

/** Registers of one type at consecutive addresses, each given as its name and label. */
export function registerRun(
  address: number,
  type: RegisterType,
  entries: [string, string][],
  options?: RegisterOptions,
): Register[] {
  return entries.map(([name, label], i) =>
    register(address + i * TYPES[type].size, type, name, label, options),
  );
}

export function readRegister({ type, size, divisor }: Register, bytes: Uint8Array, offset: number): number {
  let raw = 0;
  for (let i = size - 1; i >= 0; i--) raw = raw * 256 + bytes[offset + i]!;
  return (raw > TYPES[type].max ? raw - 256 ** size : raw) / divisor;
}

/** Rounds, and saturates at the ends of the register's type, so that no value wraps to the opposite sign. */
export function writeRegister(
  { name, type, divisor }: Register,
  bytes: Uint8Array,
  offset: number,
  value: number,
): void {
  if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, not ${value}.`);
  const { size, min, max } = TYPES[type];
  const raw = clamp(Math.round(value * divisor), min, max);
  for (let i = 0; i < size; i++) bytes[offset + i] = raw >> (8 * i);
}

/** The value of every register that lies wholly inside `data`, which starts at `address`. */
export function decodeRegisters(
  table: readonly Register[],
  address: number,
  data: Uint8Array,
): RegisterValues {
  const values: RegisterValues = {};
  for (const entry of table) {
    const offset = entry.address - address;
    if (offset >= 0 && offset + entry.size <= data.length)
      values[entry.name] = readRegister(entry, data, offset);
  }
  return values;
}
