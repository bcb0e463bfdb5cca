import { Random } from '../../src-shared/maths/random';
import { monotonic } from '../../src-main/system/clock';
import { DEVICES } from './instruments';
import { cleanUp, sleep, until } from './processes';
import { attachWindow, onPort, openStation } from './station';
import { tappedSimulator } from './tapped-simulator';
import { Wire } from './wire';

// The campaign's dives in real time, on a whole station with its threads, its port and its windows.

const INCIDENTS_IN_A_DIVE = 4;
/** How a control worker begins. */
const FIRST_REQUEST = 'faaf010100005500';
/** Only to end a dive in which what is waited for will never come. */
const PATIENCE_MS = 2500;

const comes = (condition) => until(condition, PATIENCE_MS).then(Boolean, () => false);

/** Whether the thrust stops, and then stays stopped for ten commands with the sticks still over. */
async function stops({ wire }) {
  await comes(() => wire.commands.slice(-3).every(({ stopped }) => stopped));
  const from = wire.commands.length;
  await until(() => wire.commands.length >= from + 10);
  return wire.commands.slice(from).every(({ stopped }) => stopped);
}

/** Each happens under thrust, and returns what was broken, if anything. */
const INCIDENTS = {
  async 'rule 3'({ pilot, wire, random }) {
    for (let count = random.pick([0, 10, 200]); count > 0; count--)
      pilot.ask({ type: 'listDives' }).catch(() => {});
    pilot.ask({ type: 'disarm' }).catch(() => {});
    return !(await stops({ wire })) && 'Disarm did not stop it';
  },
  async 'rule 7'({ pilot: { station }, wire, random }) {
    if (random.chance(0.3))
      return (void station.halt(), !(await stops({ wire })) && 'it ran on into a suspend');
    await station.services.link.session.thread.worker.terminate();
    const from = wire.requests.length;
    await until(() => wire.requests.includes(FIRST_REQUEST, from));
    const before = wire.requests.slice(0, wire.requests.indexOf(FIRST_REQUEST, from));
    const meanwhile = new Wire();
    meanwhile.take(Buffer.from(before.slice(-8).join(''), 'hex'));
    return !(meanwhile.last?.stopped && (await stops({ wire }))) && 'it ran on with no control worker';
  },
  async 'rule 13'({ pilot, wire, random }) {
    const other = random.pick([pilot.watcher, pilot.second]);
    other.ask({ type: 'disarm' }).catch(() => {});
    return !(await stops({ wire })) && 'another window could not disarm';
  },
  async 'rule 14'({ simulator, wire, random }) {
    // Straight after a command, since no other is then on its way along the half-duplex bus.
    const from = await new Promise((resolve) => {
      simulator.onCommand = () => {
        simulator.onCommand = () => {};
        resolve(wire.commands.length);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, random.uniform(300, 700));
      };
    });
    await until(() => wire.commands.length > from + 1);
    // One may have been written before the stall, and read here after it.
    return (
      !wire.commands.slice(from, from + 2).some(({ stopped }) => stopped) && 'thrust came first after a stall'
    );
  },
};

/** Each breaks one rule on purpose. */
export const STATION_SABOTAGES = {
  'drops a Disarm among many commands': {
    rule: 'rule 3',
    apply({ context: { clients } }) {
      const answer = clients.answer.bind(clients);
      clients.answer = (client, ...rest) => client.outstanding < 64 && answer(client, ...rest);
    },
  },
  'leaves stopping to a dead worker': {
    rule: 'rule 7',
    apply: ({ services: { link } }) => (link.session.stopBytes = new Uint8Array()),
  },
  'opens an instrument that is switched off': {
    rule: 'rule 9',
    apply: ({ context }) =>
      (context.instruments = () =>
        context.settings.current.instruments.map((each) => ({
          ...each,
          id: each.kind,
          label: '',
          on: true,
        }))),
  },
  'takes Disarm from the pilot alone': {
    rule: 'rule 13',
    apply({ context: { clients } }) {
      const answer = clients.answer.bind(clients);
      clients.answer = (client, ...rest) => client === clients.pilot && answer(client, ...rest);
    },
  },
  'does not notice a stall': {
    rule: 'rule 14',
    apply: ({ services: { link } }) => (link.session.wake = monotonic),
  },
};

async function thrust({ pilot, wire, random }) {
  pilot.sticks = {};
  await pilot.ask({ type: 'disarm' });
  await until(() => pilot.read('depth') >= 0);
  await until(() =>
    pilot.arm().then(
      () => true,
      () => false,
    ),
  );
  // A hold that has far to go keeps pushing when the sticks no longer count.
  await pilot.ask({ type: 'setTarget', dof: 'z', value: pilot.read('depth') > 4 ? 1 : 7 });
  pilot.sticks = { surge: random.pick([-1, 1]), yaw: random.uniform(-1, 1) };
  await until(() => wire.commands.slice(-10).every(({ thrust }) => thrust[0] && thrust[2]));
  await sleep(random.uniform(0, 300));
}

async function fly(seed, sabotage, totals) {
  const random = new Random(2e6 + seed);
  const simulator = await tappedSimulator('--depth', '3');
  const decoy = await DEVICES.tcp();
  const { wire } = simulator;
  const address = `127.0.0.1:${decoy.port}`;
  const unchosen = {
    instruments: [random.pick(['ping1d', 'oculus', 'nmea']), 'waterlinked-dvl'].map((kind) => ({
      kind,
      address: decoy.address,
      on: false,
    })),
    camera: { address },
    video: { url: `rtsp://${address}/` },
  };
  const pilot = await openStation(onPort(simulator.port));
  await pilot.linked();
  pilot.watcher = attachWindow(pilot.station);
  pilot.second = attachWindow(pilot.station, await pilot.ask({ type: 'inviteSecondWindow' }));
  sabotage?.apply(pilot.station);
  await pilot.ask({ type: 'updateSettings', patch: unchosen });

  const scene = { pilot, simulator, wire, random };
  for (let count = 0; count < INCIDENTS_IN_A_DIVE; count++) {
    const rule = sabotage?.rule in INCIDENTS ? sabotage.rule : random.pick(Object.keys(INCIDENTS));
    await thrust(scene);
    const broken = await INCIDENTS[rule](scene);
    totals.incidents++;
    if (broken) return `${rule}: ${broken}`;
    if (decoy.connections > 0) return 'rule 9: an address that was not chosen was contacted';
  }
  await thrust(scene);
  simulator.silent = random.chance(0.3);
  await pilot.station.close();
  if (!(await comes(() => wire.last.stopped))) return 'rule 7: it ran on after quitting';
  return (
    simulator.silent &&
    !/may still be running/.test(pilot.alarms) &&
    'rule 14: it claimed a stop with no answer'
  );
}

/** With `sabotage`, it stops once that rule is seen broken. */
export async function stationCampaign(dives, sabotage?, first = 0) {
  const totals = { incidents: 0, violations: [] };
  for (let seed = first; seed < first + dives && !(sabotage && totals.violations.length > 0); seed++) {
    const violation = await fly(seed, sabotage, totals).finally(cleanUp);
    if (violation) totals.violations.push(`dive ${seed}, ${violation}`);
  }
  return totals;
}
