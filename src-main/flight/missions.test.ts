import { describe, expect, it } from 'vitest';
import { divedWith, flyMission, missionOf, truePlace } from '../../e2e/support/position';
import { builtIn } from '../../e2e/support/vehicles';
import { tap } from '../../e2e/support/wire';
import { degrees, wrapAngle } from '@shared/maths/scalar';
import { distanceBetween } from '@shared/navigation/geodesy';
import { Lockstep } from '../simulator/lockstep';

const AREA = missionOf('lawnmower', [
  [2, 0],
  [14, 0],
  [14, 4],
  [2, 4],
]);
const NORTH = missionOf('waypoints', [[60, 0]]);
const status = (dive) => dive.flight.status(dive.now);
const alarmsOf = (dive) =>
  status(dive)
    .alarms.map(({ text }) => text)
    .join(' ');
const speedOf = ({ truth }) => Math.hypot(truth.velocity[0], truth.velocity[1]);

function underWay(instruments = ['ugps'], mission = NORTH, options = {}) {
  const dive = new Lockstep(builtIn('pro4'), { depth: 3, instruments, ...options }).arm().run(3);
  if (!dive.flight.senses.locator.place) dive.command({ type: 'setPosition', ...truePlace(dive) }).run(0.5);
  return dive.command({ type: 'startMission', mission }).run(8);
}

describe('in a cross-current of 0.2 m/s', { tags: 'slow' }, () => {
  it('a PRO4 with a DVL mows within 0.3 m, and then holds its spot by facing the current', () => {
    const dive = divedWith(['waterlinked-dvl']);
    const { finished, pauses, crossTrack } = flyMission(dive, AREA);
    expect([finished, pauses, crossTrack < 0.3]).toEqual([true, 0, true]);
    const spot = truePlace(dive.run(15));
    dive.run(20, () => void expect(distanceBetween(spot, truePlace(dive))).toBeLessThan(0.3));
    expect(Math.abs(degrees(wrapAngle(dive.truth.attitude[2] + Math.PI / 2)))).toBeLessThan(20);
  });

  it('a PRO4 on acoustic fixes alone mows within 1.5 m', () => {
    const { finished, crossTrack } = flyMission(divedWith(['ugps'], { seed: 2 }), AREA);
    expect([finished, crossTrack < 1.5]).toEqual([true, true]);
  });

  it('a vehicle that can sway faces what it orbits', () => {
    const dive = divedWith([], { vehicle: 'defender' });
    const [north, east] = dive.truth.position;
    dive
      .command({
        type: 'startMission',
        mission: missionOf('orbit', [[north + 4, east]], { radius: 4, speed: 0.3 }),
      })
      .run(15);
    dive.run(25, () => {
      const toNorth = north + 4 - dive.truth.position[0];
      const toEast = east - dive.truth.position[1];
      expect(Math.abs(Math.hypot(toNorth, toEast) - 4)).toBeLessThan(0.5);
      expect(Math.abs(wrapAngle(dive.truth.attitude[2] - Math.atan2(toEast, toNorth)))).toBeLessThan(0.3);
    });
  });
});

it.each(['surge', 'yaw', 'heave'])(
  'rule 11: the %s stick takes over at once, and the mission stays paused',
  { tags: 'slow' },
  (axis) => {
    const dive = underWay();
    dive.sticks({ [axis]: -1 }).run(0.03);
    expect([status(dive).mission.phase, dive.flight.arbiter.tasks.mission.thrust]).toEqual([
      'paused',
      undefined,
    ]);
    expect(() => dive.command({ type: 'resumeMission' })).toThrow(/Centre the sticks/);
    dive.run(1.2);
    expect(
      { surge: dive.truth.velocity[0], yaw: dive.truth.rates[2], heave: dive.truth.velocity[2] }[axis],
    ).toBeLessThan(0);
    expect(speedOf(dive.sticks({}).run(12))).toBeLessThan(0.1);
    expect(speedOf(dive.command({ type: 'resumeMission' }).run(10))).toBeGreaterThan(0.2);
  },
);

it('rules 1 and 4: it stops with the input, and arming again does not resume it', () => {
  const dive = underWay();
  const wire = tap(dive);
  const { input } = dive;
  dive.input = undefined;
  expect([dive.run(3.2).flight.armed, wire.last.thrust]).toEqual([false, [0, 0, 0]]);
  expect(() => dive.command({ type: 'resumeMission' })).toThrow(/Arm the vehicle first/);
  dive.input = input;
  expect([status(dive.arm().run(2)).mission.phase, wire.last.thrust]).toEqual(['paused', [0, 0, 0]]);
});

it.each([
  ['positionJump', /paused: the position jumped/],
  ['noFixes', /paused: there is no position fix/],
  ['headingJump', /paused: the heading hold is off/],
  ['snag', /paused: the vehicle is held fast/],
])('rule 15: on %s it pauses with an alarm, and does not lunge', (fault, alarm) => {
  const dive = underWay();
  let fastest = 0;
  dive.simulator.hull.setFaults([fault]);
  dive.run(45, () => ((fastest = Math.max(fastest, speedOf(dive))), status(dive).mission.phase === 'paused'));
  expect([alarmsOf(dive), fastest < 0.7, speedOf(dive.run(12)) < 0.1]).toEqual([
    expect.stringMatching(alarm),
    true,
    true,
  ]);
});

it(
  'rule 15: it is refused beyond the depth limit, and keeps to one that is lowered',
  { tags: 'slow' },
  () => {
    const deep = { ...NORTH, points: [...NORTH.points, { ...NORTH.points[0], height: 6 }] };
    expect(() => underWay(['ugps'], deep, { settings: { depthLimit: 5 } })).toThrow(
      /beyond the job's depth limit/,
    );
    const dive = underWay(
      ['waterlinked-dvl'],
      missionOf(
        'waypoints',
        [
          [5, 0],
          [30, 0],
        ],
        { height: 3.5 },
      ),
    );
    dive.command({ type: 'stopMission' });
    dive.command({
      type: 'startMission',
      mission: { ...NORTH, points: [missionOf('waypoints', [[6, 0]]).points[0], deep.points[1]] },
    });
    dive.flight.configure({ ...dive.flight.settings, depthLimit: 4 }, dive.now);
    dive.run(25, () => void expect(dive.truth.position[2]).toBeLessThan(4.1));
    expect(dive.truth.position[2]).toBeGreaterThan(3.9);
  },
);

it('keeps an altitude, and pauses when the bottom is lost', () => {
  const dive = underWay(['ugps', 'ping1d'], { ...NORTH, keeps: 'altitude', height: 4 }).run(10);
  expect(dive.truth.seabed - dive.truth.position[2]).toBeCloseTo(4, 0);
  dive.simulator.hull.setFaults(['noBottomLock']);
  expect(alarmsOf(dive.run(3))).toMatch(/paused: the altitude hold is off/);
});

it('pauses at three turns in the tether, and goes on only when they are out', { tags: 'slow' }, () => {
  const square = [
    [1.5, 0],
    [1.5, 1.5],
    [0, 1.5],
    [0, 0],
  ];
  const dive = underWay(['waterlinked-dvl'], missionOf('waypoints', Array(5).fill(square).flat()));
  dive.run(200, () => status(dive).mission.phase !== 'running');
  expect([alarmsOf(dive), dive.flight.senses.twist / (2 * Math.PI)]).toEqual([
    expect.stringMatching(/3 turns/),
    expect.closeTo(3, 1),
  ]);
  dive.flight.senses.untwistedHeading -= 0.5;
  expect(() => dive.command({ type: 'resumeMission' })).toThrow(/3 turns/);
});

it("will not run on the pilot's word alone, or to somewhere far away", () => {
  expect(() => underWay([])).toThrow(/no position fix, and no DVL/);
  expect(() => underWay(['ugps'], missionOf('waypoints', [[400, 0]]))).toThrow(/more than 300 m away/);
});

it('resumes to a point where it now is, and finishes with no alarm', () => {
  const dive = underWay(['waterlinked-dvl']).command({ type: 'pauseMission' }).run(1);
  const mission = missionOf('waypoints', [[4, 3]]);
  dive.command({ type: 'resumeMission', mission }).run(40, () => status(dive).mission.phase === 'finished');
  expect(distanceBetween(truePlace(dive), mission.points[0])).toBeLessThan(1);
  expect([status(dive).mission.phase, alarmsOf(dive)]).toEqual(['finished', '']);
});
