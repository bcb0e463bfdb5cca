import { readFileSync } from 'node:fs';
import { Locator } from '../../src-main/flight/sense/locator';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { boatAt, onEarth } from '../../src-main/simulator/world/world';
import { DEFAULT_FLIGHT_SETTINGS } from '../../src-shared/contract/flight-config';
import { Controller } from '../../src-shared/control/controller';
import { KINDS } from '../../src-shared/instruments/kinds';
import { Random } from '../../src-shared/maths/random';
import { percentile, radians, rms } from '../../src-shared/maths/scalar';
import { displaced, distanceBetween, offsetBetween } from '../../src-shared/navigation/geodesy';
import { missionSchema, routeOf } from '../../src-shared/navigation/mission';
import { along, bearingOf, turned } from '../../src-shared/navigation/offset';
import { sharedData } from './shared-data';
import { builtIn } from './vehicles';

export const truePlace = ({ truth }) => onEarth(truth.position);

/** From the practice ground's metres. */
export const missionOf = (kind, points, more = {}) =>
  missionSchema.parse({ name: 'Trial', kind, points: points.map(onEarth), height: 3, speed: 0.4, ...more });

export const LAWNMOWER = missionOf('lawnmower', [
  [2, 0],
  [22, 0],
  [22, 8],
  [2, 8],
]);

/** A vehicle that the console knows only by its file: its real thrust, drag and compass differ. It has been flown by hand for a minute. */
export function divedWith(instruments, { vehicle = 'pro4', seed = 1, current = [0, 0.2] } = {}) {
  const random = new Random(seed);
  const described = builtIn(vehicle);
  const actual = builtIn(vehicle, {
    'leadline.simulator.thrust_scale': random.uniform(0.7, 1.15),
    'leadline.simulator.dead_band': random.uniform(0.02, 0.08),
    'leadline.simulator.compass_swing': random.uniform(-5, 5),
    'leadline.simulator.tether_drag': random.uniform(2, 8),
  });
  const dive = new Lockstep(described, { actual, depth: 3, seed, instruments }).arm();
  for (let move = 0; move < 30; move++)
    dive
      .sticks({ yaw: random.uniform(-0.8, 0.8), heave: move % 2 ? 0.5 : -0.5 })
      .run(1.5)
      .sticks({})
      .run(0.5);
  dive.command({ type: 'zeroTurns' });
  dive.truth.setPlant({ ...dive.truth.plant, current });
  // Exactly, so that a finger's slack does not hide whether the reckoning's own circle is honest.
  if (!dive.flight.senses.locator.place) dive.flight.senses.locator.put(truePlace(dive), dive.now, 0.01);
  return dive.run(1);
}

/** Flies a mission to its end, resuming it after any pause as a pilot would, and scores it by the simulator's truth. */
export function flyMission(dive, mission = LAWNMOWER) {
  const { locator } = dive.flight.senses;
  const missions = dive.flight.arbiter.tasks.mission;
  const route = routeOf(mission, locator.place);
  const across = [];
  const errors = [];
  const inside = [];
  const raw = [];
  const hear = dive.flight.hearInstrument.bind(dive.flight);
  dive.flight.hearInstrument = (id, heard, now) => {
    const { place, heading } = boatAt(now);
    if (heard.type === 'relative' && heard.from === 'bow')
      raw.push(
        distanceBetween(
          displaced(place, along(heading + radians(heard.bearingDeg), heard.rangeM)),
          truePlace(dive),
        ),
      );
    hear(id, heard, now);
  };
  let pauses = 0;
  let command = { type: 'startMission', mission };
  for (let step = 0; step < 6000 && missions.status?.phase !== 'finished'; step++) {
    if (missions.status?.phase !== 'running') {
      try {
        dive.command(command);
        pauses += Number(command.type === 'resumeMission');
        command = { type: 'resumeMission' };
      } catch {
        // The position is still in doubt.
      }
    }
    dive.run(0.25);
    const { next, phase } = missions.status ?? {};
    const place = truePlace(dive);
    errors.push(distanceBetween(locator.place, place));
    inside.push(errors.at(-1) <= locator.radius);
    if (phase === 'running' && next > 0) {
      const from = route[next - 1];
      const to = route[next];
      across.push(turned(offsetBetween(from, place), -bearingOf(offsetBetween(from, to)))[1]);
    }
  }
  return {
    finished: missions.status?.phase === 'finished',
    pauses,
    crossTrack: rms(across),
    error: rms(errors),
    rawError: rms(raw),
    inside: inside.filter(Boolean).length / inside.length,
  };
}

/** The real dive with a UGPS, as the lines that its API gave, each with its time. */
export function realUgpsDive() {
  const rowsOf = (name) => {
    const [header, ...lines] = readFileSync(sharedData('ugps', name), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    return lines.map((cells) =>
      Object.fromEntries(header.map((key, i) => [key, JSON.parse(cells[i].toLowerCase() || 'null')])),
    );
  };
  const polls = [
    ...rowsOf('g2_acoustic.csv').map((row) => ({ row, route: 'acoustic/filtered' })),
    ...rowsOf('g2_position.csv').map((row) => ({ row, route: 'master' })),
  ].sort((a, b) => a.row.timestamp - b.row.timestamp);
  return polls.map(({ row, route }) => ({
    row,
    time: row.timestamp - polls[0].row.timestamp,
    line: `/api/v1/position/${route} 200 ${JSON.stringify(row)}\n`,
  }));
}

/**
 * The real dive through the parser and the estimate, which is told nothing of thrust or heading. `shift` moves the boat
 * north from the end of the long gap. Gives the track's greatest step in a second, the seconds after that gap until it
 * is within 3.3 m of the fixes, which is their median stated deviation, and its median distance from them.
 */
export function followRealDive({ shift = 0, fixed = false } = {}) {
  const { position, mountings } = DEFAULT_FLIGHT_SETTINGS;
  const sources = ['ugps', ...(fixed ? [] : ['nmea-boat'])].map((kind) => ({
    id: kind,
    kind,
    mounting: mountings.dvl,
  }));
  const locator = new Locator(new Controller(builtIn('pro4')), {
    ...position,
    sources,
    fixedPoint: { lat: 48.68, lon: -123.19, heading: 0 },
  });
  const parser = KINDS.ugps.createParser();
  const track = [];
  const offs = [];
  const GAP_ENDS = 919.3;
  let now = 0;
  let followedAt = Infinity;
  for (const { time, line } of realUgpsDive()) {
    for (; now < time; now += 0.0625) {
      locator.step(now, () => [0, 0]);
      if (locator.place) track.push(locator.place);
    }
    for (const heard of parser.push(Buffer.from(line))) {
      if (heard.type === 'boat')
        locator.hear(
          'nmea-boat',
          {
            ...heard,
            type: 'position',
            latitudeDeg: heard.latitudeDeg + (time > GAP_ENDS - 5 ? shift / 111_200 : 0),
          },
          time,
        );
      locator.hear('ugps', heard, time);
      const { place } = heard.type === 'relative' ? locator.boat.place(heard, sources[0], time) : {};
      if (!place) continue;
      offs.push(distanceBetween(place, locator.place));
      if (time > GAP_ENDS && offs.at(-1) <= 3.3) followedAt = Math.min(followedAt, time);
    }
  }
  const step = track
    .slice(16)
    .reduce((most, place, i) => Math.max(most, distanceBetween(track[i], place)), 0);
  return { step, recovery: followedAt - GAP_ENDS, off: percentile(offs, 0.5) };
}
