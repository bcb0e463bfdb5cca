import { CENTRED } from '../../src-shared/vehicle/axes';
import { FLOOD } from './campaign';

/** Each breaks one rule on purpose, to show that the campaign would see it. The search begins at `firstDive`, which is known to. */
export const SABOTAGES = {
  'ignores disarm': { rule: 'rule 1', firstDive: 0, apply: (flight) => (flight.safety.disarm = () => {}) },
  'arms with a stick pushed': {
    rule: 'rule 2',
    firstDive: 2,
    apply: (flight) => (flight.safety.arm = () => (flight.safety.isArmed = flight.safety.link === 'live')),
  },
  'keeps stale input': {
    rule: 'rule 4',
    firstDive: 6,
    apply: (flight) => (flight.pilot.counts = () => !flight.pilot.awaitingCentre),
  },
  'trusts a new device': {
    rule: 'rule 5',
    firstDive: 0,
    apply: (flight) =>
      Object.defineProperty(flight.pilot, 'awaitingCentre', { get: () => false, set: () => {} }),
  },
  'never notices silence': {
    rule: 'rule 6',
    firstDive: 2,
    apply: (flight) =>
      Object.defineProperty(flight.driver.meter, 'lastReplyAt', { get: () => 1e9, set: () => {} }),
  },
  'holds on a lost sensor': {
    rule: 'rule 8',
    firstDive: 294,
    apply: (flight) => (flight.controller.estimator.has = () => true),
  },
  'waits for a flooding instrument': {
    rule: 'rule 10',
    firstDive: 39,
    apply(flight) {
      const hear = flight.senses.navigator.hear.bind(flight.senses.navigator);
      const poll = flight.driver.poll.bind(flight.driver);
      const heardAt = [];
      flight.senses.navigator.hear = (id, heard, now) => (heardAt.push(now), hear(id, heard, now));
      flight.driver.poll = (now, urgent, actuate) => {
        const bytes = poll(now, urgent, actuate);
        return now - heardAt.at(-FLOOD) < 0.25 ? undefined : bytes;
      };
    },
  },
  'lets a mission ignore the stick': {
    rule: 'rule 11',
    firstDive: 3,
    apply(flight) {
      const sticks = flight.pilot.sticks.bind(flight.pilot);
      flight.pilot.sticks = (now) =>
        flight.arbiter.tasks.mission.status?.phase === 'running' ? CENTRED : sticks(now);
    },
  },
  'gives a turn too little thrust to move': {
    rule: 'rule 11',
    firstDive: 1,
    apply({ actuator }) {
      const actuate = actuator.actuate.bind(actuator);
      actuator.actuate = (...args) => {
        const { powers, ...rest } = actuate(...args);
        return { ...rest, powers: powers.map((power, i) => (i < 2 ? 0.01 * Math.sign(power) : power)) };
      };
    },
  },
  'eases only to half thrust when held fast': {
    rule: 'rule 12',
    firstDive: 5,
    apply({ controller }) {
      const tick = controller.tick.bind(controller);
      controller.tick = (...args) => {
        const failures = tick(...args);
        for (const loop of controller.loops)
          if (loop.driving === 'held') loop.effort = 0.5 * controller.propulsion.authorityOver(loop.dof);
        return failures;
      };
    },
  },
  'ends a task before it refuses': {
    rule: 'rule 16',
    firstDive: 3,
    apply({ arbiter }) {
      const carryOut = arbiter.carryOut.bind(arbiter);
      arbiter.carryOut = (command, now) => (arbiter.end(['mission'], 'refused', now), carryOut(command, now));
    },
  },
  'believes a frozen compass': {
    rule: 'rule 17',
    firstDive: 121,
    apply: ({ controller }) => (controller.estimator.tracker('yaw').judge.hear = () => true),
  },
  'pushes on when held fast': {
    rule: 'rule 12',
    firstDive: 9,
    apply: ({ controller: { watches } }) =>
      (watches.z.contact.update = watches.yaw.contact.update = () => {}),
  },
  'has no depth limit': {
    rule: 'rule 15',
    firstDive: 3,
    apply: (flight) => Object.defineProperty(flight.limit, 'depth', { get: () => Infinity }),
  },
};
