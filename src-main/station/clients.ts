import { EventEmitter } from 'node:events';
import * as z from 'zod';
import type { Channel, StationEvent } from '@shared/contract/channel';
import { COMMANDS, WATCHER_COMMANDS, type Command, type CommandName } from '@shared/contract/commands';
import { pilotInputSchema, type PilotInput } from '@shared/contract/flight';
import { messageOf, UserError } from '@shared/errors';
import { withoutCredentials } from '../system/network';
import { firstIssue } from '../system/versioned-json';
import { Client } from './client';

const MAX_OUTSTANDING = 64;

const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('input'), input: pilotInputSchema }),
  z.object({
    type: z.literal('request'),
    id: z.int(),
    command: z.looseObject({ type: z.string().max(100) }),
  }),
  z.object({ type: z.literal('received'), count: z.int() }),
]);

/** A host's handle on one window. */
export interface Connection {
  readonly isPilot: boolean;
  /** Takes anything: every message is checked. */
  receive(message: unknown): void;
  close(): void;
}

export type StationCommand = Exclude<Command, { type: 'takeSeat' }>;

interface ClientsEvents {
  input: [PilotInput];
  pilotLeft: [];
  watcherDisarms: [];
  joined: [Client];
}

/**
 * The windows that are connected. One pilots, and the others watch. A watcher gets the seat only by asking for it, so
 * an empty seat waits for the next window to connect, which is the pilot's own after a reload.
 */
export class Clients extends EventEmitter<ClientsEvents> {
  isArmed = (): boolean => false;
  private readonly clients: Client[] = [];
  private pilot: Client | undefined;

  constructor(private readonly carryOut: (command: StationCommand) => unknown) {
    super();
  }

  broadcast(event: StationEvent): void {
    for (const client of this.clients) client.send(event);
  }

  connect(channel: Channel<StationEvent>): Connection {
    const client = new Client(channel);
    this.clients.push(client);
    this.pilot ??= client;
    const isPilot = () => this.pilot === client;
    client.send({ type: 'role', pilot: isPilot() });
    this.emit('joined', client);
    return {
      get isPilot() {
        return isPilot();
      },
      receive: (message) => this.receive(client, message),
      close: () => this.remove(client),
    };
  }

  private remove(client: Client): void {
    const index = this.clients.indexOf(client);
    if (index >= 0) this.clients.splice(index, 1);
    if (client !== this.pilot) return;
    this.pilot = undefined;
    this.emit('pilotLeft');
  }

  private seat(client: Client): void {
    const { pilot } = this;
    if (pilot === client || !this.clients.includes(client)) return;
    if (pilot && this.isArmed())
      throw new UserError('Another window is flying. Disarm before you take control.');
    this.pilot = client;
    // An arming that was still on its way must not pass to the new pilot.
    this.emit('pilotLeft');
    pilot?.send({ type: 'role', pilot: false });
    pilot?.send({ type: 'notice', text: 'Another window has taken control.' });
    client.send({ type: 'role', pilot: true });
  }

  private receive(client: Client, unchecked: unknown): void {
    const message = messageSchema.safeParse(unchecked).data;
    if (message?.type === 'received') client.acknowledge(message.count);
    else if (message?.type === 'input' && client === this.pilot) this.emit('input', message.input);
    else if (message?.type === 'request') void this.answer(client, message.id, message.command);
  }

  private async answer(client: Client, id: number, unchecked: { type: string }): Promise<void> {
    const type = unchecked.type as CommandName;
    try {
      if (++client.outstanding > MAX_OUTSTANDING && type !== 'disarm')
        throw new UserError('Too many commands at once.');
      if (!Object.hasOwn(COMMANDS, type)) throw new UserError(`There is no command "${type}".`);
      if (client !== this.pilot && !WATCHER_COMMANDS.includes(type))
        throw new UserError('This window is watching. Another one has control.');
      const parsed = COMMANDS[type].safeParse(unchecked);
      if (!parsed.success) throw new UserError(`That is not valid (${firstIssue(parsed.error)}).`);
      if (type === 'disarm' && client !== this.pilot) this.emit('watcherDisarms');
      const command = { ...parsed.data, type } as Command;
      const result = command.type === 'takeSeat' ? this.seat(client) : await this.carryOut(command);
      client.send({ type: 'reply', id, result });
    } catch (error) {
      client.send({ type: 'reply', id, error: withoutCredentials(messageOf(error)) });
    } finally {
      client.outstanding--;
    }
  }
}
