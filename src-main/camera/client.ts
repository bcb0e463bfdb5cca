import { EventEmitter } from 'node:events';
import type WebSocket from 'ws';
import { cameraMessage, flatten, parametersIn, readCameraMessage } from '@shared/camera/protocol';
import type { CameraMessage, CameraValue } from '@shared/camera/protocol';
import type { CameraState } from '@shared/camera/state';
import type { Command } from '@shared/contract/commands';
import { codeOf, UserError } from '@shared/errors';
import { monotonic } from '../system/clock';
import { MAX_MESSAGE_BYTES, openCameraSocket, unreachableAdvice } from './socket';

const RETRY_MS = 700;
const POLL_MS = 2000;
const SILENCE = 7;
/** One parameter is sent at most this often. The last value always goes. */
const PACE_MS = 100;
const MAX_MESSAGES_A_POLL = 400;
const MAX_PARAMETERS = 500;
/** The names that follow from the guide, for a camera that does not list its own. */
const LIKELY_PARAMETERS = {
  ptzr: ['pan', 'zoom'],
  videobalance: ['brightness', 'hue', 'contrast', 'saturation'],
};

type Standard = Omit<Command<'camera'>, 'type'>;
export type CameraReport = Pick<
  CameraState,
  'connected' | 'problem' | 'parameters' | 'diagnostics' | 'pipeline' | 'ignoredMessages'
>;

interface ClientEvents {
  report: [Partial<CameraReport>];
  /** It is back, after its program had ended. A cable that was out is silence instead, and is no restart. */
  restarted: [];
  /** A reply about a snapshot or a recording, as its leaves. */
  media: [topic: string, reply: Map<string, CameraValue>];
}

/** The Smart Camera's WebSocket. It reconnects by itself, and a command that cannot go now is never sent later. */
export class CameraClient extends EventEmitter<ClientEvents> {
  private socket!: WebSocket;
  private parameters: Record<string, CameraValue> = {};
  private ignoredMessages = 0;
  private sincePoll = 0;
  private heardAt = 0;
  private listsParameters = false;
  private wentDown = false;
  /** The topic under which each parameter was last asked for. */
  private readonly topics = new Map<string, string>();
  private retry: NodeJS.Timeout | undefined;
  private readonly poller = setInterval(() => this.poll(), POLL_MS);
  private readonly paced = new Map<string, { timer: NodeJS.Timeout; next?: Standard }>();

  constructor(private readonly address: string) {
    super();
    this.connect();
  }

  send(topic: string, msg: object): void {
    if (!this.connected) throw new UserError('The camera is not connected.');
    this.socket.send(cameraMessage(topic, msg));
  }

  standard(request: Standard): void {
    const { topic, command, parameter, value } = request;
    const key = `${topic}.${parameter}`;
    const waiting = this.paced.get(key);
    if (waiting && command !== 'get') {
      const { next } = waiting;
      const adds = command === 'increment' && typeof next?.value === 'number';
      waiting.next = adds ? { ...next, value: Number(next.value) + Number(value) } : request;
      return;
    }
    this.send(topic, { command, parameter, value });
    if (this.topics.size < MAX_PARAMETERS) this.topics.set(parameter, topic);
    if (command !== 'get') this.paced.set(key, { timer: setTimeout(() => this.release(key), PACE_MS) });
  }

  close(): void {
    clearInterval(this.poller);
    clearTimeout(this.retry);
    this.forgetPaced();
    this.removeAllListeners();
    this.socket.removeAllListeners('close').terminate();
  }

  private get connected(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  private release(key: string): void {
    const next = this.paced.get(key)?.next;
    this.paced.delete(key);
    if (next && this.connected) this.standard(next);
  }

  private forgetPaced(): void {
    for (const { timer } of this.paced.values()) clearTimeout(timer);
    this.paced.clear();
  }

  private connect(): void {
    let failure: unknown = 'the connection was lost';
    let opened = false;
    this.socket = openCameraSocket(this.address)
      .on('error', (error) => (failure = error))
      .on('message', (data: Buffer) => this.hear(data))
      .on('open', () => {
        const restarted = this.wentDown && this.heardAt > 0;
        this.heardAt = monotonic();
        this.wentDown = false;
        opened = true;
        this.emit('report', { connected: true, problem: undefined });
        if (restarted) this.emit('restarted');
        this.poll();
      })
      .on('close', () => {
        this.forgetPaced();
        const hungUp = opened && monotonic() - this.heardAt < SILENCE;
        this.wentDown ||= hungUp || codeOf(failure) === 'ECONNREFUSED';
        this.emit('report', { connected: false, problem: unreachableAdvice(this.address, failure) });
        this.retry = setTimeout(() => this.connect(), RETRY_MS);
      });
  }

  /** A full status follows any standard command, so reading the one certain parameter shows changes made elsewhere. */
  private poll(): void {
    this.sincePoll = 0;
    if (!this.connected) return;
    if (monotonic() - this.heardAt > SILENCE) return this.socket.terminate();
    this.emit('report', { ignoredMessages: this.ignoredMessages });
    const ask = (topic: string, parameter: string) => this.standard({ topic, command: 'get', parameter });
    ask('ptzr', 'tilt');
    if (!this.listsParameters && Object.keys(this.parameters).length > 0)
      for (const [topic, names] of Object.entries(LIKELY_PARAMETERS))
        for (const name of names) ask(topic, name);
    this.send('hardware', { command: 'status' });
  }

  private hear(data: Buffer): void {
    this.heardAt = monotonic();
    const message =
      ++this.sincePoll <= MAX_MESSAGES_A_POLL && data.length <= MAX_MESSAGE_BYTES
        ? readCameraMessage(data.toString())
        : undefined;
    if (!message || !this.understand(message)) this.ignoredMessages++;
  }

  private understand({ topic, msg }: CameraMessage): boolean {
    const leaves = flatten(msg);
    const name = leaves.get('param');
    if (topic === 'hwstatus')
      this.emit('report', { diagnostics: { at: Date.now(), values: Object.fromEntries(leaves) } });
    else if (topic === 'pipeline') this.emit('report', { pipeline: Object.fromEntries(leaves) });
    else if (topic === 'capture_snapshot' || topic === 'record') this.emit('media', topic, leaves);
    else if (topic === 'status' && Object.keys(parametersIn(msg)).length > 0) {
      this.listsParameters = true;
      this.emit('report', { parameters: (this.parameters = parametersIn(msg)) });
    } else if (typeof name === 'string' && leaves.has('value') && !leaves.has('error')) {
      const single = `${(topic === 'status' && this.topics.get(name)) || topic}.${name}`;
      const room = !this.listsParameters && Object.keys(this.parameters).length < MAX_PARAMETERS;
      if (room || single in this.parameters)
        this.emit('report', {
          parameters: (this.parameters = { ...this.parameters, [single]: leaves.get('value')! }),
        });
    } else return false;
    return true;
  }
}
