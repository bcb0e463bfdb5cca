import { EventEmitter } from 'node:events';
import type { InstrumentHealth } from '@shared/contract/instruments';
import type { Heard, VehicleNews } from '@shared/instruments/kind';
import type { Rpc } from '@shared/rpc';
import type { Ping, SonarSetup } from '@shared/sonar/ping';
import type { Port } from '../ports/port';
import { openSerial } from '../ports/serial-port';
import { monotonic } from '../system/clock';
import { SerialQueue } from '../system/serial-queue';
import { Thread } from '../system/thread';
import { FloodGate, FLOODING } from './flood-gate';
import type { InstrumentHost, InstrumentReader, InstrumentWorkerData, PackedPing, Traffic } from './messages';

/** A worker reports twice a second. One that has not for this long has hung or died, and is replaced. */
const PATIENCE_MS = 5000;
const NOTHING_HEARD = { rate: 0, rejected: 0, readings: [] };

interface ThreadEvents {
  heard: [Heard[]];
  traffic: [Traffic[]];
  ping: [Ping];
  packedPing: [PackedPing];
}

/** One instrument in a thread of its own, so that neither it nor its parser can hold up flight or another instrument. */
export class InstrumentThread extends EventEmitter<ThreadEvents> {
  private reported: InstrumentHealth = { state: 'connecting', ...NOTHING_HEARD };
  private running: ReturnType<InstrumentThread['start']>;
  private readonly watchdog = setInterval(() => this.replace(), PATIENCE_MS);
  private readonly serialChanges = new SerialQueue();
  private readonly gate = new FloodGate();
  private serial: Port | undefined;

  constructor(
    private readonly workerData: InstrumentWorkerData,
    private readonly script?: string,
  ) {
    super();
    this.running = this.start();
  }

  get health(): InstrumentHealth {
    return this.gate.flooding(monotonic())
      ? { ...this.reported, state: 'flooding', problem: FLOODING }
      : this.reported;
  }

  tell(news: VehicleNews): void {
    void this.running.reader.onNews.asEvent(news);
  }

  setUp(setup: SonarSetup): void {
    this.workerData.setup = setup;
    void this.running.reader.onSetup.asEvent(setup);
  }

  async close(): Promise<void> {
    clearInterval(this.watchdog);
    await this.end();
  }

  private start(): { thread: Thread; reader: Rpc<InstrumentReader> } {
    const thread = new Thread('instrument', { data: this.workerData, script: this.script }, String);
    thread.worker.on('error', () => this.fail(`failed (${thread.failure})`));
    const reader = thread.connect<InstrumentReader>({
      onHeard: (heard) => this.emit('heard', heard),
      onTraffic: (traffic) => this.emit('traffic', traffic),
      onPing: (ping) => this.emit('ping', ping),
      onPackedPing: (packed) => this.emit('packedPing', packed),
      onHealth: (health) => {
        this.reported = health;
        this.watchdog.refresh();
      },
      openSerial: (...port): Promise<void> => this.serialChanges.run(() => this.lendSerial(reader, ...port)),
      onSerialWrite: (bytes) => this.serial?.write(bytes),
      closeSerial: () => this.closeSerial(),
    } satisfies InstrumentHost);
    return { thread, reader };
  }

  private end(): Promise<unknown> {
    return Promise.all([this.running.thread.end(), this.closeSerial()]);
  }

  private replace(): void {
    if (this.reported.state !== 'down') this.fail('hung');
    void this.end();
    this.running = this.start();
  }

  private fail(how: string): void {
    this.reported = {
      state: 'down',
      problem: `Its reader ${how}, and is being restarted. If that goes on, switch it off in Setup.`,
      ...NOTHING_HEARD,
    };
  }

  private async lendSerial(
    reader: Rpc<InstrumentReader>,
    path: string,
    baud: number,
    announcesBaud?: boolean,
  ): Promise<void> {
    let open = true;
    const closed = (cause: string) => {
      if (open) void reader.onSerialClosed.asEvent(cause);
      open = false;
    };
    const data = (all: Uint8Array) => {
      const bytes = this.gate.admit(all, monotonic());
      if (open && bytes.length > 0) void reader.onSerialData.asEvent(new Uint8Array(bytes));
      // A virtual port has no baud rate to bound it, and reading it is this thread's work.
      if (!open || bytes === all) return;
      closed('it sends too much');
      void this.closeSerial();
    };
    const port = await openSerial(path, { data, closed }, baud, announcesBaud);
    this.serial = { ...port, close: () => ((open = false), port.close()) };
  }

  private closeSerial(): Promise<void> {
    return this.serialChanges.run(async () => {
      const { serial } = this;
      this.serial = undefined;
      await serial?.close();
    });
  }
}
