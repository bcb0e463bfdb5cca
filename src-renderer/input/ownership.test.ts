import { expect, it } from 'vitest';
import { bindStick, STANDARD_PROFILE } from '@shared/contract/pad-profile';
import { History } from '../station/history';
import { Ownership, padKey, SCREEN } from './ownership';
import { stickValue } from './pad-controls';

const pad = (index, { id = 'Pad', mapping = 'standard', surge = 0, yaw = 0, down = [] } = {}) => ({
  ...{ index, id, mapping, connected: true, axes: [0, -surge, yaw, 0] },
  buttons: Array.from({ length: 16 }, (_, button) => ({ pressed: down.includes(button) })),
});
const BACK = 8;
const START = 9;
const SHIFT = 10;

function owned() {
  const ownership = new Ownership();
  const see = (armed, ...pads) => (ownership.update(pads, {}, armed), ownership);
  see(false, pad(0));
  return see;
}

it('gives the sticks to no second pad that merely moves, to none while armed, and never to a headset', () => {
  const see = owned();
  for (const armed of [false, true]) {
    for (const down of armed ? [[], [START]] : [[]]) {
      const ownership = see(
        armed,
        pad(0),
        pad(1, { id: 'Other', surge: 1, down }),
        pad(2, { id: 'Headset', mapping: '', surge: 1, down: armed ? [] : [START] }),
      );
      expect([ownership.owner, ownership.reading.sticks.surge, ownership.reading.pressed]).toEqual([
        padKey(pad(0)),
        0,
        [],
      ]);
    }
  }
  expect(see(true, pad(0), pad(1, { id: 'Other', down: [BACK] })).disarmPressed).toBe(true);
});

it('gives the sticks to the pad on which Start is pressed, beside an idle virtual one', () => {
  const see = owned();
  see(false, pad(0), pad(1, { id: 'Real' }));
  expect(see(false, pad(0), pad(1, { id: 'Real', down: [START] }))).toMatchObject({
    name: 'Real',
    reading: { pressed: ['arm'] },
  });
});

it.each([undefined, { source: 'button', index: 40, shift: false }])(
  'gives nothing to a pad whose Disarm is %o',
  (disarm) => {
    const ownership = new Ownership();
    const profiles = { Pad: { ...STANDARD_PROFILE, actions: { ...STANDARD_PROFILE.actions, disarm } } };
    for (const down of [[], [START]]) ownership.update([pad(0, { down })], profiles, false);
    expect([ownership.owner, ownership.usable]).toEqual([SCREEN, []]);
  },
);

it('gives nothing for a pad that is lost while armed, and a new epoch when it is back', () => {
  const see = owned();
  const { epoch } = see(true, pad(0, { surge: 1 }), pad(1, { id: 'Other' }));
  expect(see(true, pad(1, { id: 'Other', surge: 1 })).reading).toBeUndefined();
  const back = see(true, pad(1, { id: 'Other' }), pad(3));
  expect([back.owner, back.epoch > epoch]).toEqual([padKey(pad(3)), true]);
});

it("drops a ghost's frozen values when its twin appears, and lets the twin take over once disarmed", () => {
  const see = owned();
  const ghost = pad(0, { surge: 1 });
  expect(see(true, ghost).reading.sticks.surge).toBe(1);
  expect(see(true, ghost, pad(1, { surge: -1 })).reading.sticks.surge).toBe(0);
  expect(see(false, ghost, pad(1, { down: [START] }))).toMatchObject({
    owner: padKey(pad(1)),
    reading: { pressed: ['arm'] },
  });
});

it('does not take the sticks from the screen while armed, or arm on a button that was already down', () => {
  const ownership = new Ownership();
  ownership.update([pad(0, { surge: 1 })], {}, true);
  expect(ownership.owner).toBe(SCREEN);
  ownership.update([], {}, false);
  ownership.update([pad(0, { down: [START] })], {}, false);
  expect(ownership.reading.pressed).toEqual([]);
});

it('changes what a stick means only at its centre, and disarms through shift', () => {
  const see = owned();
  see(true, pad(0, { yaw: 1 }));
  expect(see(true, pad(0, { yaw: 1, down: [SHIFT] })).reading.sticks).toMatchObject({ yaw: 1, roll: 0 });
  see(true, pad(0, { down: [SHIFT] }));
  expect(see(true, pad(0, { yaw: 1, down: [SHIFT, BACK, 2] })).reading).toMatchObject({
    sticks: { yaw: 0, roll: 1 },
    pressed: ['disarm', 'stationHold'],
  });
});

it('reads a knob whose neutral is off centre', () => {
  const knob = bindStick({ axis: 0, calibration: [-0.8, 0.2, 0.7], deadBand: 0.1 });
  expect([-0.8, 0.23, 0.7, 1].map((value) => stickValue({ axes: [value] }, knob))).toEqual([-1, 0, 1, 1]);
});

it('keeps every spike and gap when a plot is decimated', () => {
  const history = new History(2, 1000);
  for (let step = 0; step < 2500; step++)
    history.add(Float64Array.of(step, { 1700: 9, 1701: -9, 2000: NaN }[step] ?? 0));
  const points = history.decimate(1, 0, 2500, 50);
  expect(points.filter(({ y }) => y !== 0)).toEqual([
    { x: 1700, y: 9 },
    { x: 1701, y: -9 },
    { x: 2000, y: NaN },
  ]);
  expect([points.length < 50, points[0].x]).toEqual([true, 1500]);
});
