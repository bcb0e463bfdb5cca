import { recordOf } from '@shared/keyed';
import type { Rpc } from '@shared/rpc';
import type { RemoteRecords } from '../records/records';
import { Thread } from '../system/thread';
import type { Deliveries } from './deliveries';

type Services = RemoteRecords & { deliveries: Rpc<Deliveries> };

/**
 * The records and what is made of them, in a thread of their own, so that no dive, however long or damaged, holds up the
 * serial port. It starts when it is first needed, and again after a crash.
 */
export class PaperworkThread implements Services {
  private running: { thread: Thread; services: Services } | undefined;

  constructor(private readonly dataDir: string) {}

  get archive() {
    return this.services.archive;
  }

  get jobs() {
    return this.services.jobs;
  }

  get findings() {
    return this.services.findings;
  }

  get deliveries() {
    return this.services.deliveries;
  }

  async close(): Promise<void> {
    await this.running?.thread.end('The dive archive has closed.');
  }

  private get services(): Services {
    if (this.running && !this.running.thread.failure) return this.running.services;
    const thread = new Thread(
      'paperwork',
      { data: this.dataDir, memoryMb: 1024 },
      (crash) => `That dive could not be read (${crash}).`,
    );
    const services = recordOf(['archive', 'jobs', 'findings', 'deliveries'], (name) =>
      thread.connect({}, name),
    );
    this.running = { thread, services: services as Services };
    return this.running.services;
  }
}
