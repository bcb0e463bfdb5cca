import { EventEmitter } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { FlightConfig } from '@shared/contract/flight-config';
import { messageOf, UserError } from '@shared/errors';
import type { Packet } from '@shared/protocol/packet';
import { monotonic } from '../system/clock';
import { workerPath } from '../system/paths';
import { endThread } from '../system/thread-ending';
import type { FlightWorkerData, FromWorker, Question, ToWorker } from './flight-messages';

const STALL_LIMIT = 0.25;
/** Disarmed, a stall moves nothing, and is most likely a computer that is busy starting up. */
const DISARMED_STALL_LIMIT = 3;
const START_LIMIT = 15;
const CHECK_MS = 20;
/** After the whole computer has paused, this thread may wake first. The worker has so many checks in which to follow. */
const LEAST_CHECKS = 5;

interface ThreadEvents {
  message: [Exclude<FromWorker, { type: 'answer' }>];
  /** The worker has died or stalled. Nothing more is heard from it. */
  failed: [cause: string];
}

/** One control worker, and the watchdog over it. */
export class FlightThread extends EventEmitter<ThreadEvents> {
  readonly worker: Worker;
  private readonly pulse = new Int32Array(new SharedArrayBuffer(4));
  private readonly watchdog = setInterval(() => this.checkPulse(), CHECK_MS);
  private readonly waiting = new Map<number, { resolve(reply?: Packet): void; reject(error: Error): void }>();
  private seen = { count: 0, at: monotonic(), checks: 0 };
  private nextId = 0;
  private stopped = false;
  private armed = false;

  constructor(config: FlightConfig, script = workerPath('flight')) {
    super();
    this.worker = new Worker(script, {
      workerData: { config, pulse: this.pulse } satisfies FlightWorkerData,
    });
    this.worker.on('message', (message: FromWorker) => this.hear(message));
    this.worker.on('error', (error) => this.fail(`crashed (${messageOf(error)})`));
    this.worker.on('exit', () => this.fail('stopped'));
  }

  /** Whether it has been quiet for so long that the main thread should be sending zero thrust in its place. */
  get silent(): boolean {
    return !this.running || monotonic() - this.seen.at > STALL_LIMIT;
  }

  get running(): boolean {
    return this.seen.count !== 0 && !this.stopped;
  }

  tell(message: ToWorker): void {
    if (!this.stopped) this.worker.postMessage(message);
  }

  ask(question: Question): Promise<Packet | undefined> {
    return new Promise((resolve, reject) => {
      if (this.stopped) return reject(new UserError('The control loop is restarting. Try again.'));
      this.waiting.set(++this.nextId, { resolve, reject });
      this.tell({ ...question, id: this.nextId });
    });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearInterval(this.watchdog);
    for (const question of this.waiting.values())
      question.reject(new UserError('The control loop has stopped.'));
    this.waiting.clear();
    await endThread(this.worker);
  }

  private hear(message: FromWorker): void {
    if (this.stopped) return;
    if (message.type === 'status') this.armed = message.status.armed;
    if (message.type !== 'answer') return void this.emit('message', message);
    const question = this.waiting.get(message.id);
    this.waiting.delete(message.id);
    if (message.refusal === undefined) question?.resolve(message.reply);
    else question?.reject(new UserError(message.refusal));
  }

  private checkPulse(): void {
    const count = Atomics.load(this.pulse, 0);
    const now = monotonic();
    const limit =
      count === 0 ? START_LIMIT : this.armed ? STALL_LIMIT - CHECK_MS / 1000 : DISARMED_STALL_LIMIT;
    if (count !== this.seen.count) this.seen = { count, at: now, checks: 0 };
    else if (++this.seen.checks >= LEAST_CHECKS && now - this.seen.at > limit) this.fail('stalled');
  }

  private fail(cause: string): void {
    if (this.stopped) return;
    void this.stop();
    this.emit('failed', cause);
  }
}
