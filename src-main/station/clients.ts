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

/** The windows that are connected. The first pilots, and the others watch. */
export class Clients extends EventEmitter<{ input: [PilotInput]; pilotLeft: []; joined: [Client] }> {
  private readonly clients: Client[] = [];

  constructor(private readonly carryOut: (command: Command) => unknown) {
    super();
  }

  broadcast(event: StationEvent): void {
    for (const client of this.clients) client.send(event);
  }

  connect(channel: Channel<StationEvent>): Connection {
    const { clients } = this;
    const client = new Client(channel);
    clients.push(client);
    client.send({ type: 'role', pilot: clients[0] === client });
    this.emit('joined', client);
    return {
      get isPilot() {
        return clients[0] === client;
      },
      receive: (message) => this.receive(client, message),
      close: () => this.remove(client),
    };
  }

  private remove(client: Client): void {
    const index = this.clients.indexOf(client);
    if (index >= 0) this.clients.splice(index, 1);
    if (index !== 0) return;
    this.emit('pilotLeft');
    this.clients[0]?.send({ type: 'role', pilot: true });
  }

  private receive(client: Client, unchecked: unknown): void {
    const message = messageSchema.safeParse(unchecked).data;
    if (message?.type === 'received') client.acknowledge(message.count);
    else if (message?.type === 'input' && client === this.clients[0]) this.emit('input', message.input);
    else if (message?.type === 'request') void this.answer(client, message.id, message.command);
  }

  private async answer(client: Client, id: number, unchecked: { type: string }): Promise<void> {
    const type = unchecked.type as CommandName;
    try {
      if (++client.outstanding > MAX_OUTSTANDING && type !== 'disarm')
        throw new UserError('Too many commands at once.');
      if (!Object.hasOwn(COMMANDS, type)) throw new UserError(`There is no command "${type}".`);
      if (client !== this.clients[0] && !WATCHER_COMMANDS.includes(type))
        throw new UserError('This window is watching. Another one has control.');
      const parsed = COMMANDS[type].safeParse(unchecked);
      if (!parsed.success) throw new UserError(`That is not valid (${firstIssue(parsed.error)}).`);
      client.send({ type: 'reply', id, result: await this.carryOut({ ...parsed.data, type } as Command) });
    } catch (error) {
      client.send({ type: 'reply', id, error: withoutCredentials(messageOf(error)) });
    } finally {
      client.outstanding--;
    }
  }
}
