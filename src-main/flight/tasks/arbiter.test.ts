import { expect, it } from 'vitest';
import { UserError } from '@shared/errors';
import { missionOf, truePlace } from '../../../e2e/support/position';
import { builtIn } from '../../../e2e/support/vehicles';
import { Lockstep } from '../../simulator/lockstep';

const mission = (more = {}) => ({ type: 'startMission', mission: missionOf('waypoints', [[6, 2]], more) });
const hold = (name, on = true) => ({ type: 'setHold', hold: name, on });
const step = (dof, size = 0.3) => ({ type: 'startStepTest', dof, size, count: 2, holdS: 3 });

function diving(vehicle, ...commands) {
  const options = { depth: 3, seed: 1, instruments: ['waterlinked-dvl'], settings: { depthLimit: 5 } };
  const dive = new Lockstep(builtIn(vehicle), options).arm().run(1);
  dive.command({ type: 'setPosition', ...truePlace(dive) }).run(0.3);
  for (const command of commands) dive.command(command).run(0.3);
  return dive;
}

const running = ({ flight, now }) => {
  const { holds, routine } = flight.status(now);
  const on = Object.keys(holds).filter((name) => holds[name].on);
  return [...on, routine?.kind, flight.arbiter.tasks.mission.running && 'mission'].filter(Boolean).sort();
};

const REFUSED = [
  { type: 'setMode', mode: 'no such mode' },
  { type: 'setTarget', dof: 'z', value: 9 },
  { type: 'setTarget', dof: 'roll_rate', value: 0.1 },
  // Its first half alone would be taken.
  { type: 'nudge', forward: 0.5, starboard: 0, down: 5 },
  { type: 'resumeMission' },
  hold('standOff'),
  mission({ height: 9 }),
  step('z', 4),
];

it.each([
  ['a mission', 'pro4', mission()],
  ['a step test', 'pro4', step('yaw')],
  ['autotune', 'pro4', { type: 'startAutotune', dof: 'yaw' }],
  ['the thruster check', 'pro4', { type: 'startThrusterCheck' }],
  ['station keeping without sway', 'pro4', hold('station')],
  ['the altitude hold', 'defender', hold('altitude')],
])('sends the same bytes in %s, whatever is refused', (_, vehicle, command) => {
  const [plain, pestered] = [[], REFUSED].map((refused) => {
    const dive = diving(vehicle, command);
    const before = running(dive);
    const wire = [];
    dive.onWire = (bytes) => wire.push(Buffer.from(bytes).toString('hex'));
    for (const each of refused) expect(() => dive.command(each), each.type).toThrow(UserError);
    dive.run(1);
    expect(before).not.toEqual([]);
    expect(running(dive)).toEqual(before);
    return wire;
  });
  expect(pestered).toEqual(plain);
});

it.each([
  ['holds run together', [hold('heading'), hold('depth')], ['depth', 'heading']],
  ['depth replaces altitude', [hold('altitude'), hold('depth')], ['depth']],
  ['altitude takes depth with it', [hold('depth'), hold('altitude'), hold('altitude', false)], []],
  ['a mission replaces station keeping', [hold('station'), mission()], ['depth', 'heading', 'mission']],
  ['a hold overrules a mission', [mission(), hold('heading')], ['depth', 'heading']],
  ['a test overrules a mission', [mission(), step('yaw')], ['depth', 'heading', 'step']],
  ['the thruster check runs alone', [hold('depth'), { type: 'startThrusterCheck' }], ['thrusterCheck']],
  ['manual ends everything', [mission(), { type: 'setMode', mode: null }], []],
])('%s', (_, commands, expected) => {
  expect(running(diving('pro4', ...commands))).toEqual(expected);
});

it('ends a mission or a test at any stick, and leaves the holds on', () => {
  for (const command of [mission(), step('yaw')]) {
    const dive = diving('pro4', hold('heading'), hold('depth'), command);
    expect(running(dive.sticks({ heave: 0.4 }).run(0.1))).toEqual(['depth', 'heading']);
  }
});

it('refuses a second test, and finishes the first', () => {
  const dive = diving('pro4', step('yaw'));
  expect(() => dive.command({ type: 'startThrusterCheck' })).toThrow(/Another test is running/);
  expect(dive.run(17).flight.takeResults()).toMatchObject([{ kind: 'step', steps: [{}, {}] }]);
});
