import { EventEmitter } from 'node:events';
import { messageOf } from '@shared/errors';
import type { Reading } from '@shared/navigation/report';
import type { Listeners, Port, PortOpener } from './port';

const RETRY_MS = 500;

interface LinkEvents {
  open: [];
  /** With the cause, unless it was closed on purpose. */
  down: [problem: string | undefined];
  data: [Uint8Array];
  odometry: [Reading];
  listeners: [Listeners];
}

/** Keeps a port open: whatever happens to it, it is opened again, without end. */
export class Link extends EventEmitter<LinkEvents> {
  private port: Port | undefined;
  private stopped = false;
  private wake: (problem?: string) => void = () => {};
  private readonly running: Promise<void>;

  constructor(private readonly opener: PortOpener) {
    super();
    this.running = this.run();
  }

  get isOpen(): boolean {
    return this.port !== undefined;
  }

  write(bytes: Uint8Array): void {
    this.port?.write(bytes);
  }

  async deliver(bytes: Uint8Array): Promise<boolean> {
    return this.port?.deliver?.(bytes) ?? false;
  }

  /** For a port that has gone silent: pulling a USB adapter may raise no event. */
  reopen(): void {
    if (this.port) this.wake();
  }

  /** Closes the port, and opens it again only after a pause. */
  abandon(problem: string): void {
    if (this.port) this.wake(problem);
  }

  async close(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      const problem = await this.stayOpen().catch(messageOf);
      if (this.stopped) return;
      this.emit('down', problem);
      if (problem === undefined) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, RETRY_MS);
        this.wake = () => resolve(clearTimeout(timer));
      });
    }
  }

  private async stayOpen(): Promise<string | undefined> {
    let current = true;
    let end: (problem?: string) => void = () => {};
    const ended = new Promise<string | undefined>((resolve) => (end = resolve));
    const port = await this.opener({
      data: (bytes) => current && this.emit('data', bytes),
      odometry: (reading) => current && this.emit('odometry', reading),
      listeners: (listeners) => current && this.emit('listeners', listeners),
      closed: (cause) => end(`The connection was lost: ${cause}.`),
    });
    this.wake = end;
    if (this.stopped) end();
    else {
      this.port = port;
      this.emit('open');
    }
    const problem = await ended;
    current = false;
    this.port = undefined;
    await port.close();
    return problem;
  }
}
