import { describe, expect, it } from 'vitest';
import { builtIn } from '../../e2e/support/vehicles';
import { tap } from '../../e2e/support/wire';
import { CENTRED } from '@shared/vehicle/axes';
import { encodePacket } from '@shared/protocol/packet';
import { PacketParser } from '@shared/protocol/parser';
import { decodeReadings } from '@shared/protocol/pro4';
import { onTimerTick } from '../simulator/vehicle/windows-link';
import { Lockstep } from '../simulator/lockstep';
import { DEFAULT_FLIGHT_SETTINGS } from '@shared/contract/flight-config';
import { Flight } from './flight';

const status = (dive) => dive.flight.status(dive.now);
const alarmsOf = (dive) => status(dive).alarms.map(({ text }) => text);

it('reports a missing light, and never waits for it under thrust', () => {
  const actual = builtIn('defender');
  const dive = new Lockstep(actual, { depth: 3, actual: { ...actual, lightNodes: [11] } }).run(5).arm();
  expect(alarmsOf(dive)).toEqual([expect.stringMatching(/light on node 12\./)]);
  const wire = tap(dive.sticks({ surge: 1 }).run(0.2));
  for (let lights = 0; lights <= 1; lights += 0.025)
    dive.command({ type: 'setAccessories', lights }).run(0.2);
  const gaps = wire.commands.slice(1).map(({ time }, i) => time - wire.commands[i].time);
  expect(Math.max(...gaps)).toBeLessThan(0.025);
  expect(dive.simulator.optics.lights).toBeGreaterThan(0.95);
});

describe("a PRO4's replies", () => {
  const reply = (flags, words, ...more) => ({
    ...{ framing: 'pro4', kind: 'response', id: 1, flags, address: 0 },
    payload: Uint8Array.from([1, ...new Uint8Array(Int16Array.from(words).buffer), ...more]),
  });

  it('to flags 4 have internal temperature and humidity, and no water temperature', () => {
    const readings = decodeReadings(reply(4, [900, 0, 0, 1013, 25, 48]));
    expect(readings).toMatchObject({
      headingDeg: 90,
      pressureMbar: 1013,
      internalTempRaw: 25,
      humidityPercent: 48,
    });
    expect(readings).not.toHaveProperty('waterTempC');
  });

  it('to flags 5 may be longer than ours, and never shorter', () => {
    const words = [900, 0, 0, 1013, ...Array(10).fill(0), 48, 1110];
    expect(decodeReadings(reply(5, words, 100, 7, 7, 7))).toEqual(decodeReadings(reply(5, words, 100)));
    expect([decodeReadings(reply(5, words, 100)).waterTempC, decodeReadings(reply(5, words))]).toEqual([
      11.1,
      undefined,
    ]);
  });
});

it('reads a Rowe that answers with flags 0x80 and pads with NULs', () => {
  const dive = new Lockstep(builtIn('pro4'), { depth: 3, settings: { roweOnBus: true } });
  const parser = new PacketParser();
  const receive = dive.flight.receive.bind(dive.flight);
  dive.flight.receive = (bytes, now) => {
    for (const packet of parser.push(bytes)) {
      const padded = { ...packet, flags: 0x80, payload: Uint8Array.from([...packet.payload, 0, 0, 0]) };
      receive(encodePacket(packet.id === 0x0a ? padded : packet), now);
    }
  };
  const { navigator, altimeter } = dive.run(3).flight.senses;
  expect([altimeter.altitude(dive.now), navigator.rejected]).toEqual([expect.closeTo(5, 0), 0]);
});

describe('a Water Linked DVL', { tags: 'slow' }, () => {
  it.each([
    ['silent', 1.2],
    ['without lock', 0.5],
  ])('is ridden through when it goes %s for %d s in every ten', (how, seconds) => {
    const dive = new Lockstep(builtIn('pro4'), { depth: 3, instruments: ['waterlinked-dvl'] }).arm();
    const hear = dive.flight.hearInstrument.bind(dive.flight);
    dive.flight.hearInstrument = (id, heard, now) =>
      now % 10 < 10 - seconds ? hear(id, heard, now) : how === 'silent' || hear(id, { type: 'noLock' }, now);
    for (const hold of ['station', 'altitude']) dive.run(1).command({ type: 'setHold', hold, on: true });
    const { holds } = status(dive.run(32));
    expect([holds.station.on, holds.altitude.on, alarmsOf(dive)]).toEqual([true, true, []]);
  });
});

describe('under a 15.6 ms timer', () => {
  it.each([
    ['a hold', 100, (dive) => dive.command({ type: 'setHold', hold: 'heading', on: true })],
    ['manual flight', 60, (dive) => dive],
  ])('the bus keeps its rate in %s', (_, rate, fly) => {
    const dive = fly(new Lockstep(builtIn('pro4'), { depth: 3, coarseTimer: true }).arm()).run(1);
    const wire = tap(dive);
    dive.run(10);
    expect(wire.commands.length / 10 / rate).toBeGreaterThan(0.95);
    expect(wire.commands.length / 10 / rate).toBeLessThan(1.02);
  });

  it('a ROS vehicle, which has no replies to wake the loop, keeps its 50 commands a second', () => {
    const flight = new Flight({
      vehicle: builtIn('defender'),
      transport: 'ros',
      settings: DEFAULT_FLIGHT_SETTINGS,
    });
    for (let now = 0; now < 10; now = onTimerTick(Math.max(flight.dueAt, now + 0.001))) flight.step(now);
    expect(flight.exchanges).toBeGreaterThan(495);
  });
});

it('scales each axis by its own sensitivity, and waits for centre when that changes', () => {
  const sensitivity = { ...Object.fromEntries(Object.keys(CENTRED).map((axis) => [axis, 1])), heave: 0.4 };
  const dive = new Lockstep(builtIn('pro4'), { depth: 3 }).arm().sticks({ surge: 1, heave: 1 }).run(0.1);
  const wire = tap(dive);
  dive.flight.configure({ ...dive.flight.settings, sensitivity }, dive.now);
  expect(dive.run(0.1) && wire.last.stopped).toBe(true);
  dive.sticks({}).run(0.1).sticks({ surge: 1, heave: 1 }).run(0.1);
  expect(wire.last.thrust).toEqual([50, 50, -20]);
});
