import { describe, expect, it } from 'vitest';
import { bindStick, EMPTY_PROFILE, padProfileSchema, STANDARD_PROFILE } from '@shared/contract/pad-profile';
import { Binder } from './binder';
import { keyName } from './names';
import { PadReader } from './pad-reader';
import { calibrated } from './profile-edits';

/** `buttons` gives how far each is pressed. */
const pad = (axes, buttons = {}) => ({
  ...{ id: 'Pad', index: 0, mapping: '', connected: true, axes },
  buttons: Array.from({ length: 16 }, (_, i) => ({ pressed: buttons[i] > 0.1, value: buttons[i] ?? 0 })),
});
const onAxis = (...values) => values.map((value) => pad([0, value]));

/** Each state of the pad is held for a second, which is as slow as a hand gets. */
function bind(name, [before, ...states], profile = EMPTY_PROFILE) {
  const binder = new Binder(name, profile, before);
  let progress = undefined;
  let now = 0;
  for (const state of states)
    for (let look = 0; look < 50 && progress?.stage !== 'done'; look++)
      progress = binder.see(state, (now += 20));
  expect(progress.stage).toBe('done');
  return {
    ...progress.edit,
    profile: padProfileSchema.parse(JSON.parse(JSON.stringify(progress.edit.profile))),
  };
}

function readings(profile, states) {
  const reader = new PadReader();
  return states.map((state) => reader.read(state, profile));
}
const heldOver = (profile, states) => readings(profile, states).map(({ held }) => [...held].join());

describe('a hat', () => {
  it.each([9 / 7, 3.29])('that rests at %d is four buttons, with diagonals', (rest) => {
    const ways = { gainUp: -1, lightsUp: -3 / 7, gainDown: 1 / 7, lightsDown: 5 / 7 };
    const profile = Object.entries(ways).reduce(
      (before, [name, value], i) => bind(name, onAxis(i === 0 ? 0 : rest, value, rest), before).profile,
      EMPTY_PROFILE,
    );
    expect(
      heldOver(profile, onAxis(0, rest, ...Array.from({ length: 8 }, (_, i) => (2 * i) / 7 - 1))),
    ).toEqual([
      ...['', '', 'gainUp', 'gainUp,lightsUp', 'lightsUp', 'gainDown,lightsUp', 'gainDown'],
      ...['gainDown,lightsDown', 'lightsDown', 'gainUp,lightsDown'],
    ]);
  });

  it('at rest is nothing, even to a binding that takes it for an axis', () => {
    const profile = {
      sticks: { yaw: bindStick({ axis: 1 }) },
      actions: { lightsUp: { source: 'axis+', index: 1, shift: false } },
    };
    expect(readings(profile, onAxis(9 / 7))).toMatchObject([{ held: new Set(), sticks: { yaw: 0 } }]);
  });
});

describe('a trigger', () => {
  it.each([
    ['reads 0 until it is moved', [0, -0.95, -0.6, -0.3, 0.3, 0.7, 1, 0.4, -1], -1],
    ['reads 0 until it is half squeezed', [0, 0.3, 0.7, 1, -1], -1],
    ['passes through exactly 0', [0, -0.9, -0.6, -0.3, 0, 0.3, 0.6, 1, -1], -1],
    ['has reported already', [-1, -0.4, 1, -1], -1],
    ['rests at the other end', [0, 0.95, 0.3, -1, 1], 1],
  ])('that %s is bound the right way round', (_, squeeze, rest) => {
    const { profile } = bind('close', onAxis(...squeeze));
    expect(heldOver(profile, onAxis(0, rest, -rest))).toEqual(['', '', 'close']);
  });

  it('pairs with another as one axis, and gives nothing before either has reported', () => {
    const squeezes = [
      [0, 0],
      [0, -0.9],
      [0, 1],
      [0, -1],
      [-0.9, -1],
      [1, -1],
      [-1, -1],
    ];
    const { profile } = bind(
      'heave',
      squeezes.map((axes) => pad(axes)),
    );
    const states = [
      [0, 0],
      [0, -1],
      [0, 0],
      [-1, 1],
      [1, 1],
      [1, -1],
    ].map((axes) => pad(axes));
    expect(readings(profile, states).map(({ sticks }) => sticks.heave)).toEqual([0, 0, 0.5, 1, 0, -1]);
  });

  it('pairs on a standard pad too, and says that the manipulator has lost them', () => {
    const states = [{}, { 7: 1 }, {}, { 6: 1 }, {}].map((buttons) => pad([0, 0, 0, 0], buttons));
    const { profile, displaced } = bind('heave', states, STANDARD_PROFILE);
    expect(displaced).toEqual(['Open the manipulator', 'Close the manipulator']);
    expect(readings(profile, [pad([0, 0, 0, 0], { 6: 0.25 })])).toMatchObject([
      { sticks: { heave: -0.25 }, held: new Set() },
    ]);
  });
});

it('binds a stick by the way that it was pushed, and a knob about its own neutral', () => {
  expect(
    bind(
      'surge',
      [
        [0, 0],
        [0.3, -1],
        [0, 0.05],
      ].map((axes) => pad(axes)),
    ).profile.sticks.surge,
  ).toMatchObject({ axis: 1, inverted: true });
  expect(bind('heave', onAxis(0.3, 1, 0.35)).profile.sticks.heave).toMatchObject({
    inverted: false,
    calibration: [-1, 0.3, 1],
  });
});

it.each([
  ['record', { 8: 1 }],
  ['record', { 8: 1, 10: 1 }],
  ['shift', { 8: 1 }],
])("never gives Disarm's button to %s", (name, buttons) => {
  expect(() => bind(name, [pad([]), pad([], buttons)], STANDARD_PROFILE)).toThrow(/That control is Disarm/);
});

it('refuses a calibration that is short or one-sided, naming each axis, and leaves untouched axes alone', () => {
  const rests = [0, 0, 0, 0];
  expect(() =>
    calibrated(
      STANDARD_PROFILE,
      [
        [0, 0],
        [-0.2, 0.2],
        [0, 1],
        [-1, 1],
      ],
      rests,
    ),
  ).toThrow(/Ahead and astern \(axis 1\) moved too little/);
  expect(() =>
    calibrated(
      STANDARD_PROFILE,
      [
        [0, 0],
        [-1, 1],
        [0, 1],
        [-1, 1],
      ],
      rests,
    ),
  ).toThrow(/Turn \(axis 2\) moved fully one way only/);
  const { sticks } = calibrated(
    STANDARD_PROFILE,
    [
      [0, 0],
      [-0.8, 0.9],
    ],
    rests,
  );
  expect([sticks.surge.calibration, sticks.yaw]).toEqual([[-0.8, 0, 0.9], STANDARD_PROFILE.sticks.yaw]);
});

it("names keys by the user's own caps", () => {
  const french = new Map(Object.entries({ KeyW: 'z', KeyM: ',', Minus: 'ß' }));
  expect(['KeyW', 'Shift+KeyM', 'Minus', 'Space'].map((key) => keyName(key, french))).toEqual([
    'Z',
    'Shift + ,',
    'ß',
    'Space or Esc',
  ]);
});
