import { expect, it } from 'vitest';
import { UserError } from '@shared/errors';
import { missionOf, truePlace } from '../../../e2e/support/position';
import { builtIn } from '../../../e2e/support/vehicles';
import { Lockstep } from '../../simulator/lockstep';
import { ordersFor } from './orders';
import { TASK_NAMES, TESTS } from './rules';

const mission = (more = {}) => ({ type: 'startMission', mission: missionOf('waypoints', [[6, 2]], more) });
const hold = (name, on = true) => ({ type: 'setHold', hold: name, on });
const step = (dof, size = 0.3) => ({ type: 'startStepTest', dof, size, count: 2, holdS: 3 });

function diving(vehicle, ...commands) {
  const senses = { heading: 4.7, instruments: ['waterlinked-dvl', 'ping360'], sonar: { sector: 30 } };
  const options = { depth: 3, seed: 1, ...senses, settings: { depthLimit: 5 } };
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

const target = (dof, value) => ({ type: 'setTarget', dof, value });

/** For each row of the arbiter's table: the vehicle, what starts it, and the orders to it that must be refused. */
const TASKS = {
  manual: ['pro4', { type: 'setMode', mode: null }, []],
  mode: ['pro4', { type: 'setMode', mode: 'hold' }, [{ type: 'setMode', mode: 'no such mode' }]],
  // The first half of the nudge alone would be taken.
  adjustment: [
    'pro4',
    { type: 'nudge', forward: 0, starboard: 0, down: 0 },
    [target('roll_rate', 0.1), { type: 'nudge', forward: 0.5, starboard: 0, down: 5 }],
  ],
  heading: ['pro4', target('yaw', 4.5), []],
  depth: ['pro4', target('z', 3.5), [target('z', 900), target('z', -1)]],
  cruise: ['pro4', hold('cruise'), []],
  station: ['defender', hold('station'), [{ type: 'moveStation', north: 900, east: 0 }]],
  pursuit: ['pro4', hold('station'), [{ type: 'moveStation', north: 0, east: 900 }]],
  altitude: ['defender', hold('altitude'), [target('altitude', 0.1), target('altitude', 0.3)]],
  mission: ['pro4', mission(), [mission({ height: 9 }), { type: 'resumeMission' }]],
  standOff: ['pro4', hold('standOff'), [target('standOff', 0.1), target('standOff', 50)]],
  step: ['pro4', step('yaw'), [step('z', 4), step('yaw', 4)]],
  autotune: ['pro4', { type: 'startAutotune', dof: 'yaw' }, []],
  thrusterCheck: ['pro4', { type: 'startThrusterCheck' }, []],
};
const OTHERS = [{ type: 'undoZeroDepth' }, { type: 'setAccessories', lights: 1, tilt: NaN }];

/** Makes `task` object to everything, as it would on a lost sensor, for as long as `during` runs. */
function objecting(task, during) {
  task.check = () => {
    throw new UserError('No.');
  };
  during();
  delete task.check;
}

it.each(TASK_NAMES)('sends the same bytes and shows the same in %s, whatever is refused', (name) => {
  const [vehicle, start] = TASKS[name];
  const [plain, pestered] = [false, true].map((pesters) => {
    const dive = diving(vehicle, start);
    const { arbiter } = dive.flight;
    const refuse = (command) =>
      expect(() => dive.command(command), JSON.stringify(command)).toThrow(UserError);
    expect(arbiter.tasks[name].running).toBe(name !== 'adjustment');
    for (const [other, [, order, refused]] of pesters ? Object.entries(TASKS) : []) {
      const [{ task }] = ordersFor(order, arbiter.craft, arbiter.tasks);
      objecting(arbiter.tasks[task], () => refuse(order));
      if (TESTS.includes(name) && TESTS.includes(other)) refuse(order);
      [...refused, ...OTHERS].forEach(refuse);
    }
    const wire = [];
    dive.onWire = (bytes) => wire.push(Buffer.from(bytes).toString('hex'));
    return [wire, dive.run(1).flight.status(dive.now)];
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
