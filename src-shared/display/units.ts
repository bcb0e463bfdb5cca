export type UnitSystem = 'metric' | 'imperial';

export interface Unit {
  symbol: string;
  /** The value shown is `factor` × the SI value + `offset`. */
  factor: number;
  offset: number;
  decimals: number;
}

const unit = (symbol: string, decimals: number, factor = 1, offset = 0): Unit => ({
  symbol,
  factor,
  offset,
  decimals,
});
const DEGREES = 180 / Math.PI;
const FEET = 1 / 0.3048;

const METRIC = {
  length: unit('m', 2),
  speed: unit('m/s', 2),
  angle: unit('°', 1, DEGREES),
  angularRate: unit('°/s', 1, DEGREES),
  force: unit('N', 1),
  torque: unit('N·m', 2),
  share: unit('%', 0, 100),
  temperature: unit('°C', 1),
  pressure: unit('mbar', 0, 0.01),
  voltage: unit('V', 1),
  current: unit('A', 2),
  time: unit('s', 2),
  shortTime: unit('ms', 1, 1000),
  frequency: unit('Hz', 0),
  rpm: unit('rpm', 0),
  /** Latitude and longitude are in degrees everywhere. */
  coordinate: unit('°', 7),
  count: unit('', 0),
  number: unit('', 3),
};

export type Quantity = keyof typeof METRIC;
export const QUANTITIES = Object.keys(METRIC) as Quantity[];

/** Forces stay in newtons, since gains in a vehicle file are in newtons. */
const IMPERIAL: Partial<Record<Quantity, Unit>> = {
  length: unit('ft', 1, FEET),
  speed: unit('ft/s', 2, FEET),
  temperature: unit('°F', 1, 1.8, 32),
};

export const unitOf = (quantity: Quantity, system: UnitSystem = 'metric'): Unit =>
  (system === 'imperial' ? IMPERIAL[quantity] : undefined) ?? METRIC[quantity];

/** For a value in millimetres. */
export const thicknessUnit = (system: UnitSystem): Unit =>
  system === 'imperial' ? unit('in', 3, 1 / 25.4) : unit('mm', 2);

/** For a length in metres that is measured on a still. */
export const smallLengthUnit = (system: UnitSystem): Unit =>
  system === 'imperial' ? unit('in', 2, 1 / 0.0254) : unit('mm', 0, 1000);

export const toShown = (value: number, { factor, offset }: Unit): number => value * factor + offset;
export const fromShown = (shown: number, { factor, offset }: Unit): number => (shown - offset) / factor;

/** A dash stands for no reading. */
export function formatNumber(value: number, decimals: number): string {
  return Number.isFinite(value)
    ? (Number(value.toFixed(decimals)) + 0).toFixed(decimals).replace('-', '−')
    : '–';
}

export function formatValue(value: number, shownIn: Unit, decimals = shownIn.decimals): string {
  const gap = shownIn.symbol === '°' || shownIn.symbol === '' ? '' : ' ';
  return formatNumber(toShown(value, shownIn), decimals) + gap + shownIn.symbol;
}

/** For a sentence to the pilot. */
export const formatLength = (metres: number, system: UnitSystem): string =>
  formatValue(metres, unitOf('length', system), 1).replace('.0 ', ' ');
