import { thrusterLabel } from '@shared/contract/channels';
import type { FlightSettings } from '@shared/contract/flight-config';
import type { Controller } from '@shared/control/controller';
import type { Judge } from '@shared/control/estimate/judge';
import type { Loop } from '@shared/control/hold/loop';
import { LEARNED_DOFS } from '@shared/control/learn/model';
import { formatValue, unitOf } from '@shared/display/units';
import { capitalised } from '@shared/text';
import { DOF_INFO, DOFS } from '@shared/vehicle/axes';
import type { Senses } from '../sense/senses';
import { RANGE_JUMP } from '../sense/wall';
import type { Alarms } from './alarms';

/** Made once, since each is looked up in every exchange. */
const ALARM_IDS = DOFS.map((dof) => ({ dof, handover: `handover:${dof}`, held: `held:${dof}` }));

function heldText({ dof, watch, lean }: Loop): string {
  const doubt = dof === 'z' && lean > 0 ? ' If it is not held, the depth reading has frozen.' : '';
  const { direction } = watch.contact;
  const place =
    watch.dof !== 'z' || watch.mayCarry(direction)
      ? ''
      : direction > 0
        ? ', on the bottom or snagged'
        : ' at the surface';
  return `${DOF_INFO[dof].label} hold: the vehicle is held fast${place}. Thrust is eased. Steer it free with the sticks.${doubt}`;
}

/** Tells the pilot whenever a hold is not doing just what was asked of it. */
export function announceHolds(controller: Controller, alarms: Alarms): void {
  for (const { dof, handover, held } of ALARM_IDS) {
    const loop = controller.loop(dof);
    alarms.set(
      handover,
      'caution',
      loop?.handover &&
        `${DOF_INFO[dof].label} hold changed from ${loop.spec.law} to PID: ${loop.handover}. Fly gently, and check the thrusters if this recurs.`,
    );
    alarms.set(held, 'caution', loop?.driving === 'held' && loop.watch.held && heldText(loop));
  }

  if (controller.isHeadingUnexplained)
    alarms.raise(
      'heading-moved',
      'caution',
      'The heading moved with no thrust to explain it. Steel may be bending the compass, or the tether pulling. Check the picture.',
    );

  for (const dof of LEARNED_DOFS) {
    const { learner } = controller.watches[dof];
    const culprits = learner?.reversedThrusters().map(thrusterLabel) ?? [];
    alarms.set(
      `reversed-thruster:${dof}`,
      'alarm',
      culprits.length > 0 &&
        `${culprits.join(' and ')}: the thruster seems to be reversed. Run the thruster check.`,
    );
    if (
      controller.reversals[DOF_INFO[dof].axis].noticed &&
      controller.learning &&
      !alarms.has(`loop:${dof}`) &&
      !alarms.has(`loop:${dof === 'z' ? 'heave' : 'yaw_rate'}`)
    )
      alarms.raise(
        `reversed:${dof}`,
        'alarm',
        `The vehicle ${dof === 'z' ? 'moves' : 'turns'} against its thrust. Check for a reversed thruster or a pull on the tether.`,
      );
  }
}

/** Tells the pilot of a source that gives readings which cannot be used. */
export function announceSources(
  controller: Controller,
  senses: Senses,
  armed: boolean,
  alarms: Alarms,
  now: number,
): void {
  const { estimator } = controller;
  const { altimeter, wall, locator } = senses;
  const unfit = (name: string, source: Pick<Judge, 'complaint'>) => {
    const complaint = source.complaint(now);
    return complaint && `${name} ${complaint}`;
  };
  const sources = [
    [
      'compass',
      (armed || !estimator.compassBent) && estimator.unfitness('yaw'),
      'Steer by the picture, and do not trust the heading',
    ],
    ['depth', estimator.unfitness('z'), 'Do not trust the depth, and recover the vehicle if this stays'],
    [
      'dvl',
      estimator.dvl.complaint(now) && estimator.unfitness('surge'),
      'Fly without it, and check it in Setup',
    ],
    ['altitude', unfit('the altitude', altimeter), 'Keep clear of the bottom by eye'],
    ['sonar', unfit("the sonar's range", wall.judge), 'Keep your distance by eye'],
    ['position', unfit('the position fix', locator.judge), 'Do not trust the chart, and check the receiver'],
  ] as const;
  for (const [id, fault, advice] of sources)
    alarms.set(`unfit:${id}`, 'caution', fault && `${capitalised(fault)}. ${advice}.`);
}

/** The wall that a distance of `standOff` is being kept from is no obstacle. `range` is NaN for none. */
export function announceObstacle(
  range: number,
  standOff: number | undefined,
  { warnWithin, units }: FlightSettings,
  alarms: Alarms,
): void {
  // With some slack, so that it does not sound afresh at every ping.
  const near = warnWithin !== null && range < warnWithin * (alarms.has('obstacle') ? 1.15 : 1);
  const meant = standOff !== undefined && range > standOff - RANGE_JUMP;
  alarms.set(
    'obstacle',
    'caution',
    near &&
      !meant &&
      `Obstacle ahead, within ${formatValue(warnWithin, unitOf('length', units), 1)}. Slow down.`,
  );
}
