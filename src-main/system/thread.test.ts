import { build } from 'esbuild';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { giving } from '@shared/rpc';
import { cleanUp, defer, scratchFolder } from '../../e2e/support/processes';
import { Thread } from './thread';

afterEach(cleanUp);

const WORKER = `
  import { offer } from './thread';
  const host = offer({
    size: (bytes) => bytes.length,
    count: (to) => { for (let n = 1; n <= to; n++) host.onCount.asEvent(n); },
    refuse() { throw new Error('The tide is out.'); },
    crash: () => new Promise(() => setTimeout(() => { throw new Error('aground'); })),
    toil: ({ signal, progress }) => new Promise((done) => { signal.onabort = () => done('gave up'); progress(0.5); }),
  });`;

async function started(local = {}) {
  const script = join(scratchFolder(), 'worker.cjs');
  const stdin = { contents: WORKER, resolveDir: import.meta.dirname };
  await build({ stdin, outfile: script, bundle: true, platform: 'node', logLevel: 'error' });
  const thread = new Thread('trial', { script }, (crash) => `It stopped: ${crash}.`);
  defer(() => thread.end());
  return { thread, worker: thread.connect(local) };
}

it('gives buffers away, hears news in order before the answer, and passes on a refusal', async () => {
  const counted = [];
  const { worker } = await started({ onCount: (n) => counted.push(n) });
  const bytes = new Uint8Array(64);
  expect(await worker.size(giving(bytes, bytes.buffer))).toBe(64);
  expect(bytes.length).toBe(0);
  await worker.count(3);
  expect(counted).toEqual([1, 2, 3]);
  await expect(worker.refuse()).rejects.toThrow('The tide is out');
});

it('carries progress one way and the order to give up the other', async () => {
  const { worker } = await started();
  const controller = new AbortController();
  const progress = (share) => share === 0.5 && controller.abort();
  expect(await worker.toil({ signal: controller.signal, progress })).toBe('gave up');
});

it('fails the calls in hand and all later ones when the thread crashes', async () => {
  const { worker } = await started();
  await expect(worker.crash()).rejects.toThrow('It stopped: aground.');
  await expect(worker.size([])).rejects.toThrow('It stopped: aground.');
});

it('fails a call in hand when the thread is ended', async () => {
  const { thread, worker } = await started();
  const toil = worker.toil({ signal: new AbortController().signal, progress: () => thread.end('Enough.') });
  await expect(toil).rejects.toThrow('Enough.');
});
