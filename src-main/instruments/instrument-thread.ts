import { EventEmitter } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { InstrumentHealth } from '@shared/contract/instruments';
import { messageOf } from '@shared/errors';
import type { Heard, VehicleNews } from '@shared/instruments/kind';
import type { Ping, SonarSetup } from '@shared/sonar/ping';
import type { Port } from '../link/port';
import { openSerial } from '../link/serial-port';
import { monotonic } from '../system/clock';
import { workerPath } from '../system/paths';
import { SerialQueue } from '../system/serial-queue';
import { endThread } from '../system/threads';
import { FloodGate, FLOODING } from './flood-gate';
import type {
  FromInstrumentWorker,
  InstrumentWorkerData,
  PackedPing,
  ToInstrumentWorker,
  Traffic,
} from './messages';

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
  private worker: Worker;
  private readonly watchdog = setInterval(() => this.replace(), PATIENCE_MS);
  private readonly serialChanges = new SerialQueue();
  private readonly gate = new FloodGate();
  private serial: Port | undefined;

  constructor(
    private readonly workerData: InstrumentWorkerData,
    private readonly script = workerPath('instrument'),
  ) {
    super();
    this.worker = this.start();
  }

  get health(): InstrumentHealth {
    return this.gate.flooding(monotonic())
      ? { ...this.reported, state: 'flooding', problem: FLOODING }
      : this.reported;
  }

  tell(news: VehicleNews): void {
    this.worker.postMessage({ type: 'news', news } satisfies ToInstrumentWorker);
  }

  setUp(setup: SonarSetup): void {
    this.workerData.setup = setup;
    this.worker.postMessage({ type: 'setup', setup } satisfies ToInstrumentWorker);
  }

  async close(): Promise<void> {
    clearInterval(this.watchdog);
    await this.end();
  }

  private start(): Worker {
    const worker = new Worker(this.script, { workerData: this.workerData });
    worker.on('message', (message: FromInstrumentWorker) => this.hear(message, worker));
    return worker.on('error', (error) => this.fail(`failed (${messageOf(error)})`));
  }

  private end(): Promise<unknown> {
    return Promise.all([endThread(this.worker.removeAllListeners('message')), this.closeSerial()]);
  }

  private replace(): void {
    if (this.reported.state !== 'down') this.fail('hung');
    void this.end();
    this.worker = this.start();
  }

  private fail(how: string): void {
    this.reported = {
      state: 'down',
      problem: `Its reader ${how}, and is being restarted.`,
      ...NOTHING_HEARD,
    };
  }

  private hear(message: FromInstrumentWorker, worker: Worker): void {
    switch (message.type) {
      case 'heard':
        return void this.emit('heard', message.heard);
      case 'traffic':
        return void this.emit('traffic', message.traffic);
      case 'ping':
        return void this.emit('ping', message.ping);
      case 'packedPing':
        return void this.emit('packedPing', message.packed);
      case 'health':
        this.reported = message.health;
        return void this.watchdog.refresh();
      case 'openSerial':
        return void this.serialChanges.run(() => this.lendSerial(message, worker));
      case 'writeSerial':
        return this.serial?.write(message.bytes);
      case 'closeSerial':
        return void this.closeSerial();
    }
  }

  private async lendSerial(
    { path, baud, announcesBaud }: FromInstrumentWorker & { type: 'openSerial' },
    worker: Worker,
  ): Promise<void> {
    const tell = (message: ToInstrumentWorker) => worker.postMessage(message);
    let open = true;
    const closed = (cause: string) => {
      if (open) tell({ type: 'serialClosed', cause });
      open = false;
    };
    const data = (all: Uint8Array) => {
      const bytes = this.gate.admit(all, monotonic());
      if (open && bytes.length > 0) tell({ type: 'serialData', bytes: new Uint8Array(bytes) });
      // A virtual port has no baud rate to bound it, and reading it is this thread's work.
      if (!open || bytes === all) return;
      closed('it sends too much');
      void this.closeSerial();
    };
    try {
      const port = await openSerial(path, { data, closed }, baud, announcesBaud);
      this.serial = { ...port, close: () => ((open = false), port.close()) };
      tell({ type: 'serialOpened' });
    } catch (error) {
      tell({ type: 'serialOpened', problem: messageOf(error) });
    }
  }

  private closeSerial(): Promise<void> {
    return this.serialChanges.run(async () => {
      const { serial } = this;
      this.serial = undefined;
      await serial?.close();
    });
  }
}
