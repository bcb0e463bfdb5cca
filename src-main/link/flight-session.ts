import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FlightCommand, FlightStatus, PilotInput, RoutineResult } from '@shared/contract/flight';
import type { FlightConfig, FlightSettings, SourceName } from '@shared/contract/flight-config';
import { UserError } from '@shared/errors';
import type { Heard } from '@shared/instruments/kind';
import { topicName } from '@shared/navigation/odometry';
import type { Reading } from '@shared/navigation/report';
import type { Packet } from '@shared/protocol/packet';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { createDriver } from '../flight/drivers/create-driver';
import { Link } from '../ports/link';
import type { Listeners, PortOpener } from '../ports/port';
import { silentBusAdvice } from '../ports/probe';
import { monotonic } from '../system/clock';
import type { FromWorker } from './flight-messages';
import { FlightThread } from './flight-thread';
import { StopWitness } from './stop-witness';

/** Bytes that waited this long for a stalled main thread are dropped, not sent late. */
const STALE_BYTES = 0.1;
const STALL_LIMIT = 0.25;
/** After a stall, the worker first works through input that is as old as the stall. */
const CATCHING_UP = 0.05;
const STOP_PATIENCE = 2;
const MIND_MS = 50;
const SILENCE_BEFORE_REOPEN = 2.5;
const RESTART_PAUSE_MS = 250;

interface SessionEvents {
  status: [FlightStatus];
  telemetry: [Float64Array];
  result: [RoutineResult];
  learned: [Vehicle['learned']];
  /** What is wrong with the connection, or nothing. */
  problem: [string | undefined];
  workerFailed: [cause: string];
  /** This thread stood still for so many seconds while the vehicle was armed. */
  stalled: [seconds: number];
  listeners: [Listeners];
  bus: [direction: 'sent' | 'received', bytes: Uint8Array];
}

/** One connection to one vehicle. The worker decides; this carries its bytes, and stops the vehicle when it cannot. */
export class FlightSession extends EventEmitter<SessionEvents> {
  status: FlightStatus | undefined;
  thread!: FlightThread;
  private readonly link: Link;
  readonly stopBytes: Uint8Array;
  private readonly minder = setInterval(() => this.mind(), MIND_MS);
  private heardAt = monotonic();
  private problem: string | undefined;
  /** While above zero, the worker has not yet confirmed a stop, and its bytes may still carry thrust. */
  private stopping = 0;
  private closing: Promise<boolean> | undefined;
  private readonly witness = new StopWitness();
  private awakeAt = monotonic();
  /** Bytes that the worker made before this are not sent. */
  private distrustedUntil = -Infinity;
  private restart: NodeJS.Timeout | undefined;
  private deafness: string | undefined;

  constructor(
    private readonly address: string,
    opener: PortOpener,
    private config: FlightConfig,
    private readonly workerScript?: string,
  ) {
    super();
    this.stopBytes = createDriver(config).stopBytes();
    this.startThread();
    this.link = new Link(opener);
    this.link.on('open', () => this.reconnected());
    this.link.on('down', (problem) => {
      this.reconnected();
      this.heed({ state: 'unknown' });
      if (problem) this.report(problem);
    });
    this.link.on('data', (bytes) => {
      // A copy, or the whole of Node's pooled buffer would be cloned with it.
      if (this.thread.running) this.thread.tell({ type: 'bytes', bytes: new Uint8Array(bytes) });
      this.emit('bus', 'received', bytes);
    });
    this.link.on('listeners', (listeners) => this.heed(listeners));
    this.link.on('odometry', (reading) => this.navigate('odometry', reading));
  }

  get isKnownStopped(): boolean {
    return this.witness.certain;
  }

  input(input: PilotInput): void {
    if (this.thread.running) this.thread.tell({ type: 'input', input });
  }

  navigate(source: SourceName, reading: Reading): void {
    if (this.thread.running) this.thread.tell({ type: 'reading', source, reading });
  }

  hearInstrument(id: string, heard: Heard[]): void {
    if (this.thread.running) this.thread.tell({ type: 'instrument', id, heard });
  }

  async command(command: FlightCommand): Promise<void> {
    const objection = this.closing ? 'the connection is closing.' : this.deafness;
    if (command.type === 'arm' && objection) throw new UserError(`Cannot arm: ${objection}`);
    await this.thread.ask({ type: 'command', command });
  }

  transact(request: Packet, whileArmed: boolean): Promise<Packet | undefined> {
    return this.thread.ask({ type: 'transact', request, whileArmed });
  }

  configure(settings: FlightSettings): void {
    this.config = { ...this.config, settings };
    this.thread.tell({ type: 'configure', settings });
  }

  async retune(vehicle: Vehicle): Promise<void> {
    await this.thread.ask({ type: 'retune', vehicle });
    this.config = { ...this.config, vehicle };
  }

  /** Sends zero thrust from this thread at once, without waiting for its turn on the bus, then disarms. */
  async halt(): Promise<void> {
    if (this.status) this.send(this.stopBytes);
    await this.disarm();
  }

  /** From this call on, no thrust goes out. */
  async disarm(): Promise<void> {
    this.stopping++;
    // A worker that is not running starts disarmed.
    if (this.thread.running) await this.command({ type: 'disarm' }).catch(() => {});
    this.stopping--;
  }

  /** Resolves with whether the vehicle is known to have stopped. */
  close(): Promise<boolean> {
    return (this.closing ??= this.stopAndClose());
  }

  private async stopAndClose(): Promise<boolean> {
    await this.halt();
    if (this.config.transport === 'ros') this.confirmStop();
    // The worker goes on sending zeros meanwhile, and the link goes on reopening.
    await this.witness.wait(STOP_PATIENCE);
    clearInterval(this.minder);
    clearTimeout(this.restart);
    await this.thread.stop();
    // The first may have collided with a reply on the half-duplex bus.
    for (let repeat = 0; repeat < 2 && this.link.isOpen; repeat++) {
      await sleep(15);
      this.send(this.stopBytes);
    }
    await this.link.close();
    return this.witness.certain;
  }

  /** A bus vehicle's replies are proof enough. Odometry is not: it flows whether or not commands get through. */
  private confirmStop(): void {
    if (!this.witness.certain)
      void this.witness.vouch(this.config.transport === 'bus' || this.link.deliver(this.stopBytes));
  }

  private startThread(): void {
    this.thread = new FlightThread(this.config, this.workerScript);
    this.thread.on('message', (message) => this.hear(message));
    this.thread.on('failed', (cause) => {
      this.send(this.stopBytes);
      if (this.status)
        this.hear({
          type: 'status',
          status: { ...this.status, armed: false, link: 'lost', loops: [], routine: undefined },
        });
      this.emit('workerFailed', cause);
      this.restart = setTimeout(() => this.startThread(), RESTART_PAUSE_MS);
    });
  }

  private hear(message: Exclude<FromWorker, { type: 'answer' }>): void {
    const now = this.wake();
    switch (message.type) {
      case 'bytes':
        if (this.stopping === 0 && message.at > Math.max(this.distrustedUntil, now - STALE_BYTES))
          this.send(message.bytes);
        return;
      case 'stopAnswered':
        return this.confirmStop();
      case 'status':
        if (message.status.armed) this.witness.doubt();
        this.status = message.status;
        this.config = { ...this.config, datum: message.status.datum, references: message.status.references };
        if (message.status.link === 'live') this.report(undefined);
        return void this.emit('status', message.status);
      case 'telemetry':
        return void this.emit('telemetry', message.rows);
      case 'result':
        return void this.emit('result', message.result);
      case 'learned':
        return void this.emit('learned', message.learned);
    }
  }

  private send(bytes: Uint8Array): void {
    if (!this.link.isOpen) return;
    this.link.write(bytes);
    this.emit('bus', 'sent', bytes);
  }

  private reconnected(): void {
    this.heardAt = monotonic();
    this.stopping++;
    // Whatever the worker sent before it heard of the reconnect may carry thrust.
    this.thread
      .ask({ type: 'reconnect' })
      .catch(() => {})
      .finally(() => this.stopping--);
  }

  /** Returns the time. If this thread has stood still, zero thrust goes out before anything else. */
  private wake(): number {
    const now = monotonic();
    const gap = now - this.awakeAt;
    this.awakeAt = now;
    if (gap > STALL_LIMIT && this.status?.link === 'live') {
      this.send(this.stopBytes);
      this.distrustedUntil = now + CATCHING_UP;
      if (this.status.armed) this.emit('stalled', gap);
    }
    return now;
  }

  private heed(listeners: Listeners): void {
    this.deafness = listeners.state === 'missing' ? listeners.advice : undefined;
    this.emit('listeners', listeners);
  }

  private mind(): void {
    const now = this.wake();
    // Before the first worker has started, nothing has been commanded and the vendor's sequence goes first.
    if (this.thread.silent && this.status) this.send(this.stopBytes);
    if (this.status?.link === 'live' || !this.thread.running || !this.link.isOpen) this.heardAt = now;
    if (now - this.heardAt < SILENCE_BEFORE_REOPEN) return;
    this.report(
      this.config.transport === 'ros'
        ? `No odometry on ${topicName(this.config.vehicle.ros, this.config.vehicle.ros.odometrySource)}. Check odometry_source, and the ROS namespace in Setup.`
        : silentBusAdvice(this.address),
    );
    this.link.reopen();
  }

  private report(problem: string | undefined): void {
    if (problem !== this.problem) this.emit('problem', (this.problem = problem));
  }
}
