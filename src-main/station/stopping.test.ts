import { afterEach, describe, expect, it } from 'vitest';
import { cleanUp, sleep, until } from '../../e2e/support/processes';
import { attachWindow, NO_PICTURE, onPort, openStation, underThrust } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';

afterEach(cleanUp);
const stall = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

describe('rule 14', () => {
  it.each([300, 700])(
    'sends zeros first after the main thread stalls for %d ms, with a hold pushing',
    { tags: 'slow' },
    async (ms) => {
      const { simulator, window } = await underThrust();
      await window.ask({ type: 'setTarget', dof: 'z', value: 5 });
      await sleep(500);
      const sent = [];
      stall(ms);
      window.station.services.link.session.on(
        'bus',
        (way, bytes) => way === 'sent' && sent.push(Buffer.from(bytes)),
      );
      await until(() => sent.length > 0 && /stalled for 0\.\d s/.test(window.alarms));
      const wire = new simulator.wire.constructor();
      wire.take(sent[0]);
      expect(wire.last.stopped).toBe(true);
    },
  );

  it.each([
    ['answers', false],
    ['has gone silent', true],
  ])('says whether the stop got there, on leaving a vehicle that %s', { tags: 'slow' }, async (_, silent) => {
    const { simulator, window } = await underThrust();
    simulator.silent = silent;
    await window.station.close();
    expect([simulator.wire.last.stopped, /may still be running/.test(window.alarms)]).toEqual([true, silent]);
  });

  it('raises no doubt about a vehicle that was switched off after it had stopped', async () => {
    const { simulator, window } = await underThrust();
    await window.ask({ type: 'disarm' });
    const { length } = simulator.wire.commands;
    await until(() => simulator.wire.commands.length > length + 20);
    simulator.silent = true;
    await window.station.close();
    expect(window.station.services.link.stopUnconfirmed).toBe(false);
  });
});

describe('seats', () => {
  it('lets a watcher disarm and nothing else, and tells the pilot', { tags: 'slow' }, async () => {
    const { simulator, window } = await underThrust();
    const watcher = attachWindow(window.station);
    watcher.sticks = { surge: -1 };
    await expect(watcher.ask({ type: 'setGain', gain: 1 })).rejects.toThrow(/watching/);
    await expect(watcher.ask({ type: 'takeSeat' })).rejects.toThrow(/Another window is flying/);
    await expect(window.ask({ type: 'setGain', gain: 7 })).rejects.toThrow(/not valid/);
    await expect(window.ask({ type: 'constructor' })).rejects.toThrow(/no command/);
    await expect(window.ask({ type: 'selectVehicle', id: 'defender' })).rejects.toThrow(/Disarm before/);
    await sleep(100);
    await watcher.ask({ type: 'disarm' });
    await until(() => !window.state.flight.armed && simulator.wire.last.stopped);
    expect([window.alarms, simulator.wire.commands.some(({ thrust }) => thrust[0] < 0)]).toEqual([
      expect.stringContaining('Disarmed from a watching window'),
      false,
    ]);
  });

  it('disarms when the pilot leaves, keeps the seat for their return, and hands it over on request', async () => {
    const { simulator, window } = await underThrust();
    const watcher = attachWindow(window.station);
    window.connection.close();
    await until(() => !window.state.flight.armed && simulator.wire.last.stopped);
    const reloaded = attachWindow(window.station);
    const seats = () => [reloaded, watcher].map(({ connection }) => connection.inControl);
    expect(seats()).toEqual([true, false]);
    await watcher.ask({ type: 'takeSeat' });
    expect([seats(), reloaded.notices]).toEqual([[false, true], ['Another window has taken control.']]);
  });

  it(
    "lets the pilot's second window do all but arm and steer, until another takes control",
    { tags: 'slow' },
    async () => {
      const simulator = await tappedSimulator();
      const window = await openStation(onPort(simulator.port));
      const key = await window.ask({ type: 'inviteSecondWindow' });
      const [second, stranger] = [key, 'a guess'].map((given) => attachWindow(window.station, given));
      second.sticks = { surge: 1 };
      await window.linked();
      await expect(second.ask({ type: 'arm' })).rejects.toThrow(/has the sticks/);
      await expect(stranger.ask({ type: 'inviteSecondWindow' })).rejects.toThrow(/watching/);
      await window.arm();
      await second.ask({ type: 'setAccessories', lights: 0.5 });
      await until(() => simulator.wire.last.lights === 50);
      expect(simulator.wire.commands.every(({ stopped }) => stopped)).toBe(true);
      await second.ask({ type: 'disarm' });
      await stranger.ask({ type: 'takeSeat' });
      const late = attachWindow(window.station, key);
      expect([second.connection.inControl, late.connection.inControl, window.alarms]).toEqual([
        false,
        false,
        '',
      ]);
    },
  );
});

it(
  "keeps the day's surface pressure over a restart under water, and practice leaves it alone",
  { tags: 'slow' },
  async () => {
    const first = await openStation(onPort((await tappedSimulator()).port));
    await first.linked();
    const { mbar } = first.state.flight.datum;
    await first.station.close();
    const { dataDir } = first;
    const practice = await openStation({ ...NO_PICTURE, connection: { kind: 'simulator' } }, { dataDir });
    await practice.arm();
    practice.sticks = { heave: 1 };
    await until(() => practice.read('depth') > 0.2);
    await practice.ask({ type: 'zeroDepth' });
    await practice.station.close();

    const again = await openStation(onPort((await tappedSimulator('--depth', '2')).port), { dataDir });
    await until(() => /today's earlier surface pressure/.test(again.alarms));
    expect([again.state.flight.datum, again.read('depth') > 1]).toEqual([
      { mbar, source: 'remembered' },
      true,
    ]);
  },
);
