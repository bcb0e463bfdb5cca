import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import * as z from 'zod';
import type { Channel, StationEvent } from '@shared/contract/channel';
import { COMMANDS, WATCHER_COMMANDS } from '@shared/contract/commands';
import type { Command, CommandName, StationCommand } from '@shared/contract/commands';
import { pilotInputSchema, type PilotInput } from '@shared/contract/flight';
import type { SoundPiece } from '@shared/contract/sound';
import { messageOf, UserError } from '@shared/errors';
import { refusalOf } from '@shared/refusal';
import { withoutCredentials } from '../system/network';
import { Client } from './client';
import type { PublishedState } from './published-state';

const MAX_OUTSTANDING = 64;
const MAX_SOUND_BYTES = 128 * 1024;

const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('input'), input: pilotInputSchema }),
  z.object({
    type: z.literal('request'),
    id: z.int(),
    command: z.looseObject({ type: z.string().max(100) }),
  }),
  z
    .object({
      type: z.literal('sound'),
      bytes: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array && bytes.length <= MAX_SOUND_BYTES),
      from: z.number(),
      to: z.number(),
    })
    .refine(({ from, to }) => to > from && to - from <= 1),
  z.object({ type: z.literal('received'), count: z.int() }),
  z.object({ type: z.literal('sonarTaken') }),
]);

/** A host's handle on one window. */
export interface Connection {
  /** It is the pilot's, or the pilot's second. */
  readonly inControl: boolean;
  /** Takes anything: every message is checked. */
  receive(message: unknown): void;
  close(): void;
}

interface ClientsEvents {
  input: [PilotInput];
  sound: [SoundPiece];
  pilotLeft: [];
  joined: [Client];
}

/**
 * The windows that are connected. One pilots, and the others watch. A watcher gets the seat only by asking for it, so
 * an empty seat waits for the next window to connect, which is the pilot's own after a reload.
 */
export class Clients extends EventEmitter<ClientsEvents> {
  private readonly clients: Client[] = [];
  private pilot: Client | undefined;
  /** The pilot's other windows, and the key that lets one join. Both end when another window takes control. */
  private seconds = { key: randomUUID() as string, clients: new Set<Client>() };

  constructor(
    private readonly published: PublishedState,
    private readonly carryOut: (command: StationCommand) => unknown,
  ) {
    super();
    published.on('patch', (patch) => this.broadcast({ type: 'state', patch }));
    published.on('notice', (text) => this.broadcast({ type: 'notice', text }));
  }

  broadcast(event: StationEvent): void {
    for (const client of this.clients) client.send(event);
  }

  /** A window that brings a key is never given an empty seat, even if the key is out of date. */
  connect(channel: Channel<StationEvent>, secondKey?: string): Connection {
    const client = new Client(channel);
    this.clients.push(client);
    if (secondKey === undefined) this.pilot ??= client;
    else if (secondKey === this.seconds.key) this.seconds.clients.add(client);
    const inControl = () => this.inControl(client);
    client.send({
      type: 'role',
      pilot: this.pilot === client,
      ...(this.seconds.clients.has(client) && { second: true }),
    });
    client.send({ type: 'state', patch: this.published.state });
    this.emit('joined', client);
    return {
      get inControl() {
        return inControl();
      },
      receive: (message) => this.receive(client, message),
      close: () => this.remove(client),
    };
  }

  private inControl(client: Client): boolean {
    return client === this.pilot || this.seconds.clients.has(client);
  }

  private remove(client: Client): void {
    this.seconds.clients.delete(client);
    const index = this.clients.indexOf(client);
    if (index >= 0) this.clients.splice(index, 1);
    if (client !== this.pilot) return;
    this.pilot = undefined;
    this.emit('pilotLeft');
  }

  private seat(client: Client): void {
    const { pilot } = this;
    if (pilot === client || !this.clients.includes(client)) return;
    if (pilot && this.published.armed)
      throw new UserError('Another window is flying. Disarm before you take control.');
    this.pilot = client;
    // An arming that was still on its way must not pass to the new pilot.
    this.emit('pilotLeft');
    for (const former of [pilot, ...this.seconds.clients]) former?.send({ type: 'role', pilot: false });
    this.seconds = { key: randomUUID(), clients: new Set() };
    pilot?.send({ type: 'notice', text: 'Another window has taken control.' });
    client.send({ type: 'role', pilot: true });
  }

  private invite(): string {
    // Making a window holds up the desktop's main thread, and takes the focus.
    if (this.published.armed) throw new UserError('Disarm before you open a second window.');
    return this.seconds.key;
  }

  private receive(client: Client, unchecked: unknown): void {
    const message = messageSchema.safeParse(unchecked).data;
    if (message?.type === 'received') client.acknowledge(message.count);
    else if (message?.type === 'sonarTaken') client.acknowledgePing();
    else if (message?.type === 'input' && client === this.pilot) this.emit('input', message.input);
    else if (message?.type === 'sound' && client === this.pilot) this.emit('sound', message);
    else if (message?.type === 'request') void this.answer(client, message.id, message.command);
  }

  private async answer(client: Client, id: number, unchecked: { type: string }): Promise<void> {
    const type = unchecked.type as CommandName;
    try {
      if (++client.outstanding > MAX_OUTSTANDING && type !== 'disarm')
        throw new UserError('Too many commands at once.');
      if (!Object.hasOwn(COMMANDS, type)) throw new UserError(`There is no command "${type}".`);
      if (!this.inControl(client) && !WATCHER_COMMANDS.includes(type))
        throw new UserError('This window is watching. Another one has control.');
      if (type === 'arm' && client !== this.pilot)
        throw new UserError('Arm from the window that has the sticks.');
      const parsed = COMMANDS[type].safeParse(unchecked);
      if (!parsed.success) throw new UserError(refusalOf(parsed.error));
      if (type === 'disarm' && !this.inControl(client) && this.published.armed)
        this.published.raise(
          'watcher',
          'alarm',
          'Disarmed from a watching window. Ask the crew why before you arm again.',
        );
      const command = { ...parsed.data, type } as Command;
      const result =
        command.type === 'takeSeat'
          ? this.seat(client)
          : command.type === 'inviteSecondWindow'
            ? this.invite()
            : await this.carryOut(command);
      client.send({ type: 'reply', id, result });
    } catch (error) {
      client.send({ type: 'reply', id, error: withoutCredentials(messageOf(error)) });
    } finally {
      client.outstanding--;
    }
  }
}
