import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FlightCommand, FlightStatus, PilotInput, RoutineResult } from '@shared/contract/flight';
import type { Reading } from '@shared/navigation/report';
import type { Packet } from '@shared/protocol/packet';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Link } from '../link/link';
import type { PortOpener } from '../link/port';
import { silentBusAdvice } from '../link/probe';
import { monotonic } from '../system/clock';
import type { FlightConfig, FlightSettings, SourceName } from './config';
import { createDriver } from './drivers/create-driver';
import { FlightThread } from './flight-thread';
import type { FromWorker } from './messages';

/** Bytes that waited this long for a stalled main thread are dropped, not sent late. */
const STALE_BYTES = 0.1;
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
  bus: [direction: 'sent' | 'received', bytes: Uint8Array];
}

/** One connection to one vehicle. The worker decides; this carries its bytes, and stops the vehicle when it cannot. */
export class FlightSession extends EventEmitter<SessionEvents> {
  status: FlightStatus | undefined;
  thread!: FlightThread;
  private readonly link: Link;
  private readonly stopBytes: Uint8Array;
  private readonly minder = setInterval(() => this.mind(), MIND_MS);
  private heardAt = monotonic();
  private problem: string | undefined;
  /** While above zero, the worker has not yet confirmed a stop, and its bytes may still carry thrust. */
  private stopping = 0;
  private closed = false;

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
      if (problem) this.report(problem);
    });
    this.link.on('data', (bytes) => {
      // A copy, or the whole of Node's pooled buffer would be cloned with it.
      if (this.thread.running) this.thread.tell({ type: 'bytes', bytes: new Uint8Array(bytes) });
      this.emit('bus', 'received', bytes);
    });
    this.link.on('odometry', (reading) => this.navigate('odometry', reading));
  }

  input(input: PilotInput): void {
    if (this.thread.running) this.thread.tell({ type: 'input', input });
  }

  navigate(source: SourceName, reading: Reading): void {
    if (this.thread.running) this.thread.tell({ type: 'reading', source, reading });
  }

  async command(command: FlightCommand): Promise<void> {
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

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.halt();
    clearInterval(this.minder);
    await this.thread.stop();
    // The first may have collided with a reply on the half-duplex bus.
    for (let repeat = 0; repeat < 2 && this.link.isOpen; repeat++) {
      await sleep(15);
      this.send(this.stopBytes);
    }
    await this.link.close();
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
      setTimeout(() => this.closed || this.startThread(), RESTART_PAUSE_MS);
    });
  }

  private hear(message: Exclude<FromWorker, { type: 'answer' }>): void {
    switch (message.type) {
      case 'bytes':
        if (this.stopping === 0 && !this.closed && monotonic() - message.at < STALE_BYTES)
          this.send(message.bytes);
        return;
      case 'status':
        this.status = message.status;
        this.config = { ...this.config, surfacePressureMbar: message.status.surfacePressureMbar };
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

  private mind(): void {
    const now = monotonic();
    // Before the first worker has started, nothing has been commanded and the vendor's sequence goes first.
    if (this.thread.silent && this.status) this.send(this.stopBytes);
    if (this.status?.link === 'live' || !this.thread.running || !this.link.isOpen) this.heardAt = now;
    if (now - this.heardAt < SILENCE_BEFORE_REOPEN) return;
    this.report(
      this.config.transport === 'ros'
        ? `No odometry on ${this.config.vehicle.ros.odometrySource}. Check odometry_source and tf_prefix.`
        : silentBusAdvice(this.address),
    );
    this.link.reopen();
  }

  private report(problem: string | undefined): void {
    if (problem !== this.problem) this.emit('problem', (this.problem = problem));
  }
}
