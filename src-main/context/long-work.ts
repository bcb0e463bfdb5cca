import { UserError } from '@shared/errors';
import type { Work } from '../system/work';
import type { PublishedState } from './published-state';

/** Long work, shown with its progress and a way to cancel it. */
export class LongWork {
  private readonly running = new Map<number, { controller: AbortController; done: Promise<unknown> }>();
  private nextId = 0;

  constructor(private readonly published: PublishedState) {}

  async run<T>(label: string, task: (work: Work) => Promise<T>): Promise<T> {
    const { published } = this;
    const id = ++this.nextId;
    const controller = new AbortController();
    let shown = 0;
    const progress = (share: number) => {
      if (!(share - shown >= 0.01)) return;
      shown = share;
      published.set({
        longWork: published.state.longWork.map((work) =>
          work.id === id ? { ...work, progress: Math.min(1, share) } : work,
        ),
      });
    };
    published.set({ longWork: [...published.state.longWork, { id, label, progress: 0 }] });
    const result = task({ signal: controller.signal, progress });
    this.running.set(id, { controller, done: result.catch(() => {}) });
    try {
      return await result;
    } catch (error) {
      throw controller.signal.aborted ? new UserError(`${label}: cancelled.`) : error;
    } finally {
      this.running.delete(id);
      published.set({ longWork: published.state.longWork.filter((work) => work.id !== id) });
    }
  }

  cancel(id: number): void {
    this.running.get(id)?.controller.abort();
  }

  async cancelAll(): Promise<void> {
    await Promise.all([...this.running.values()].map(({ controller, done }) => (controller.abort(), done)));
  }
}
