import type { FlightCommand } from '@shared/contract/flight';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import type { Context } from '../context/context';
import type { Checklist } from './checklist';
import type { VehicleLink } from './vehicle-link';

/** Passes the pilot's commands to the flight step, and adds only what the step cannot know. */
export class CommandGate {
  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly checklist: Checklist,
  ) {}

  async carryOut(command: FlightCommand): Promise<void> {
    const { session, equipment } = this.vehicleLink;
    const { published } = this.context;
    if (command.type === 'acknowledgeAlarms') published.acknowledge();
    if (command.type === 'disarm') return session?.disarm();
    if (!session && command.type === 'acknowledgeAlarms') return;
    if (!session)
      throw new UserError(
        `${command.type === 'arm' ? 'Cannot arm: no' : 'No'} vehicle is connected. Choose one in Setup.`,
      );
    const veto =
      command.type === 'arm' &&
      (equipment.objection(published.state.vehicle.vehicle) ?? this.checklist.veto());
    if (veto) throw new UserError(`Cannot arm: ${veto}.`);
    const { flown } = published.state;
    if (command.type === 'resumeMission' && flown) {
      await session.command({ ...command, mission: flown.mission });
      return published.set({ flown });
    }
    const from = readPlace(published.read);
    await session.command(command);
    if (command.type === 'startMission') published.set({ flown: { mission: command.mission, from } });
    if (command.type === 'arm') published.acknowledge();
    if (command.type === 'forgetLearning') await this.vehicleLink.keepLearned(undefined);
  }
}
