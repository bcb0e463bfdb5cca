import type { Handlers } from '@shared/contract/commands';
import { FLIGHT_COMMANDS, type FlightCommand } from '@shared/contract/flight';
import { readPlace } from '@shared/contract/position';
import { recordOf } from '@shared/control/axes';
import { UserError } from '@shared/errors';
import type { Checklist } from './wiring/checklist';
import type { Context } from './wiring/context';
import type { VehicleLink } from './wiring/vehicle-link';

/** The flight step carries these out. The station adds only what the step cannot know. */
export class FlightCommands {
  readonly handlers: Handlers<typeof FLIGHT_COMMANDS> = recordOf(
    Object.keys(FLIGHT_COMMANDS) as FlightCommand['type'][],
    () => (command: FlightCommand) => this.carryOut(command),
  );

  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly checklist: Checklist,
  ) {}

  private async carryOut(command: FlightCommand): Promise<void> {
    const [{ session, equipment }, { published }] = [this.vehicleLink, this.context];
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
    const from = readPlace((channel) => this.vehicleLink.latest(channel));
    await session.command(command);
    if (command.type === 'startMission') published.set({ flown: { mission: command.mission, from } });
    if (command.type === 'arm') published.acknowledge();
    if (command.type === 'forgetLearning') await this.vehicleLink.keepLearned(undefined);
  }
}
