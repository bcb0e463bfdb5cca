import { AXES, DOF_INFO, DOFS, isRotation, type Dof } from '../control/axes';
import type { Vehicle } from '../vehicle/vehicle';
import { REMAINDER } from './position';
import type { Quantity } from './units';

/** One number that the flight step reports with every exchange, in SI. NaN is no reading, or a stale one. */
export interface Channel {
  name: string;
  label: string;
  quantity: Quantity;
  group: string;
}

type Entry = readonly [name: string, label: string, quantity: Quantity];
const group = (name: string, entries: readonly Entry[]): Channel[] =>
  entries.map(([channel, label, quantity]) => ({ name: channel, label, quantity, group: name }));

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
    ...AXES.map((axis): Entry => [`stick.${axis}`, `Stick, ${axis}`, 'share']),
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
      ...['measured', 'setpoint', 'trajectory', 'error'].map((part): Entry => [
        `${dof}.${part}`,
        `${label} ${part}`,
        quantity,
      ]),
      ...['p', 'i', 'd'].map((term): Entry => [
        `${dof}.${term}`,
        `${label} ${term.toUpperCase()} term`,
        effortQuantity(dof),
      ]),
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
    ...['A1', 'A2', 'B0', 'B1'].map((name): Entry => [`istr${name}`, `istr ${name.toLowerCase()}`, 'number']),
  ]),
];

const coordinate = (name: string, label: string): Entry[] => [
  [name, label, 'coordinate'],
  [name + REMAINDER, `${label} remainder`, 'coordinate'],
];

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
];

export const thrusterChannel = (id: string, part: string): string => `thruster.${id}.${part}`;
export const thrusterLabel = (id: string): string =>
  id.charAt(0).toUpperCase() + id.slice(1).replaceAll('_', ' ');

const THRUSTER_PARTS: Entry[] = [
  ['force', 'force', 'force'],
  ['power', 'command', 'share'],
  ['saturated', 'saturated', 'count'],
];
const MODULE_PARTS: Entry[] = [
  ['rpm', 'speed', 'rpm'],
  ['volts', 'voltage', 'voltage'],
  ['amps', 'current', 'current'],
  ['tempC', 'temperature', 'temperature'],
  ['faults', 'fault bits', 'count'],
];

/** The table behind charts, the log and the export. `time` is always first. */
export function channelsFor({ thrusters, driver }: Pick<Vehicle, 'thrusters' | 'driver'>): Channel[] {
  const parts = driver === 'm5' ? [...THRUSTER_PARTS, ...MODULE_PARTS] : THRUSTER_PARTS;
  const entries = thrusters.flatMap(({ id }) =>
    parts.map(([part, label, quantity]): Entry => [
      thrusterChannel(id, part),
      `${thrusterLabel(id)} ${label}`,
      quantity,
    ]),
  );
  return [...FIXED, ...group('Thrusters', entries), ...LAST];
}

export const columnsOf = (channels: readonly Channel[]): Map<string, number> =>
  new Map(channels.map(({ name }, column) => [name, column]));
