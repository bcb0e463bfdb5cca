import type { Quantity } from '../display/units';
import { AXES, DOF_INFO, DOFS, isRotation, type Dof } from '../vehicle/axes';
import type { Vehicle } from '../vehicle/vehicle';

/** One number that the flight step reports with every exchange, in SI. NaN is no reading, or a stale one. */
export interface Channel {
  name: ChannelName;
  label: string;
  quantity: Quantity;
  group: string;
}

type Entry<Name extends string> = readonly [name: Name, label: string, quantity: Quantity];
const group = <const Name extends string>(title: string, entries: readonly Entry<Name>[]) =>
  entries.map(([name, label, quantity]) => ({ name, label, quantity, group: title }));

export type Coordinate = 'latitude' | 'longitude' | 'boatLatitude' | 'boatLongitude';
/** A log's rows are 32-bit, which would round a place to half a metre. So each coordinate has a channel for what is lost. */
export const remainderOf = <Name extends Coordinate>(name: Name) => `${name}Remainder` as const;
export const isRemainder = (name: string): boolean => name.endsWith('Remainder');

export const effortQuantity = (dof: Dof): Quantity => (isRotation(DOF_INFO[dof].axis) ? 'torque' : 'force');

const FIXED = [
  ...group('Clock', [['time', 'Monotonic time', 'time']]),
  ...group('Motion', [
    ['heading', 'Magnetic heading', 'angle'],
    ['depth', 'Depth', 'length'],
    ['pitch', 'Pitch', 'angle'],
    ['roll', 'Roll', 'angle'],
    ['turns', 'Tether turns', 'number'],
    ['north', 'North', 'length'],
    ['east', 'East', 'length'],
    ['altitude', 'Altitude', 'length'],
    ['altitudeTarget', 'Altitude target', 'length'],
    ['positionUncertainty', 'Position uncertainty', 'length'],
    ['navigationQuality', 'Navigation quality', 'share'],
    ['navigationRejected', 'Navigation reports rejected', 'count'],
  ]),
  ...group('Pilot', [
    ['armed', 'Armed', 'count'],
    ...AXES.map((axis) => [`stick.${axis}`, `Stick, ${axis}`, 'share'] as const),
    ['lights', 'Lights', 'share'],
    ['tilt', 'Camera tilt', 'angle'],
  ]),
  ...group('Health', [
    ['pressure', 'Pressure', 'pressure'],
    ['waterTemperature', 'Water temperature', 'temperature'],
    ['humidity', 'Humidity', 'share'],
    ['tetherVoltage', 'Tether voltage', 'voltage'],
    ['railVoltage', '12 V rail', 'voltage'],
    ['railCurrent', '12 V rail current', 'current'],
    ['powerAvailable', 'Power available', 'share'],
  ]),
  ...group('Link', [
    ['linkRate', 'Link rate', 'frequency'],
    ['roundTrip', 'Round trip', 'shortTime'],
    ['linkErrors', 'Link errors', 'count'],
    ['tickLateness', 'Tick lateness', 'shortTime'],
  ]),
  ...DOFS.flatMap((dof) => {
    const { label, quantity } = DOF_INFO[dof];
    return group(`${label} loop`, [
      ...(['measured', 'setpoint', 'trajectory', 'error'] as const).map(
        (part) => [`${dof}.${part}`, `${label} ${part}`, quantity] as const,
      ),
      ...(['p', 'i', 'd'] as const).map(
        (term) => [`${dof}.${term}`, `${label} ${term.toUpperCase()} term`, effortQuantity(dof)] as const,
      ),
      [`${dof}.effort`, `${label} effort`, effortQuantity(dof)],
    ]);
  }),
  ...(['yaw', 'z'] as const).flatMap((dof) => {
    const { label } = DOF_INFO[dof];
    return group('Learning', [
      [`${dof}.inertia`, `${label} inertia (${dof === 'z' ? 'kg' : 'kg·m²'})`, 'number'],
      [`${dof}.linearDrag`, `${label} linear drag (SI)`, 'number'],
      [`${dof}.quadraticDrag`, `${label} quadratic drag (SI)`, 'number'],
      [`${dof}.lag`, `${label} lag`, 'shortTime'],
      [`${dof}.delay`, `${label} delay`, 'shortTime'],
      [`${dof}.bias`, dof === 'z' ? 'Weight in water' : 'Tether torque', effortQuantity(dof)],
    ]);
  }),
  ...group('Learning', [
    ['daiInertia', 'dai inertia (kg·m²)', 'number'],
    ['daiLinearDrag', 'dai linear drag (SI)', 'number'],
    ['daiQuadraticDrag', 'dai quadratic drag (SI)', 'number'],
    ...(['A1', 'A2', 'B0', 'B1'] as const).map(
      (name) => [`istr${name}`, `istr ${name.toLowerCase()}`, 'number'] as const,
    ),
  ]),
];

const coordinate = <Name extends Coordinate>(
  name: Name,
  label: string,
): Entry<Name | `${Name}Remainder`>[] => [
  [name, label, 'coordinate'],
  [remainderOf(name), `${label} remainder`, 'coordinate'],
];

export const SIGNS = ['doubted', 'still', 'resisted', 'wanted', 'stalled'] as const;

/** These follow the thrusters, so that no other channel's place depends on them. New channels go here, at the end. */
const LAST = [
  ...group('Motion', [
    ['diveTime', 'Dive time', 'time'],
    ['relativeHeading', 'Relative heading', 'angle'],
    ['pseudoAltitude', 'Pseudo-altitude', 'length'],
  ]),
  ...group('Position', [
    ...coordinate('latitude', 'Latitude'),
    ...coordinate('longitude', 'Longitude'),
    ['positionRadius', 'Position, 95 % radius', 'length'],
    ['fixAge', 'Age of the last fix', 'time'],
    ['trueHeading', 'True heading', 'angle'],
    ['declination', 'Declination', 'angle'],
    ['currentSpeed', 'Current', 'speed'],
    ['currentSet', 'Set of the current, true', 'angle'],
    ['crossTrack', 'Cross-track error', 'length'],
    ...coordinate('boatLatitude', 'Boat latitude'),
    ...coordinate('boatLongitude', 'Boat longitude'),
    ['boatHeading', 'Boat heading, true', 'angle'],
  ]),
  ...group('Sonar', [
    ['wallRange', 'Range to the wall ahead', 'length'],
    ['standOffTarget', 'Stand-off target', 'length'],
    ['obstacleRange', 'Range to the nearest thing ahead', 'length'],
  ]),
  ...(['yaw', 'z'] as const).flatMap((dof) => {
    const { label } = DOF_INFO[dof];
    return group('Contact', [
      [`${dof}.unexplained`, `${label} unexplained force`, 'share'],
      [`${dof}.unexplainedDeviation`, `${label} unexplained force, deviation`, 'share'],
      ...([...SIGNS, 'held'] as const).map(
        (sign) => [`${dof}.${sign}`, `${label} ${sign}`, 'count'] as const,
      ),
    ]);
  }),
];

export const thrusterLabel = (id: string): string =>
  id.charAt(0).toUpperCase() + id.slice(1).replaceAll('_', ' ');

const THRUSTER_PARTS = [
  ['force', 'force', 'force'],
  ['power', 'command', 'share'],
  ['saturated', 'saturated', 'count'],
] as const;
const MODULE_PARTS = [
  ['rpm', 'speed', 'rpm'],
  ['volts', 'voltage', 'voltage'],
  ['amps', 'current', 'current'],
  ['tempC', 'temperature', 'temperature'],
  ['faults', 'fault bits', 'count'],
] as const;

export type ThrusterPart = (typeof THRUSTER_PARTS | typeof MODULE_PARTS)[number][0];
/** The terms of a PRO4's own holds are in no row. They are read from its registers, for a plot of their own. */
type OnboardTerm = `${'heading' | 'depth'}Term${'P' | 'I' | 'D' | 'Output'}`;
export type ChannelName =
  (typeof FIXED | typeof LAST)[number]['name'] | OnboardTerm | `thruster.${string}.${ThrusterPart}`;
/** Gives a channel's value at some one moment. */
export type ReadChannel = (channel: ChannelName) => number;

export const thrusterChannel = (id: string, part: ThrusterPart): ChannelName => `thruster.${id}.${part}`;

/** The table behind plots, the log and the export. `time` is always first. */
export function channelsFor({ thrusters, driver }: Pick<Vehicle, 'thrusters' | 'driver'>): Channel[] {
  const parts = driver === 'm5' ? [...THRUSTER_PARTS, ...MODULE_PARTS] : THRUSTER_PARTS;
  const entries = thrusters.flatMap(({ id }) =>
    parts.map(([part, label, quantity]): Entry<ChannelName> => [
      thrusterChannel(id, part),
      `${thrusterLabel(id)} ${label}`,
      quantity,
    ]),
  );
  return [...FIXED, ...group('Thrusters', entries), ...LAST];
}

export const columnsOf = (channels: readonly Channel[]): Map<ChannelName, number> =>
  new Map(channels.map(({ name }, column) => [name, column]));
