import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, defer, scratchFolder } from '../../../e2e/support/processes';
import { Random } from '@shared/maths/random';
import { Store } from './store';

afterEach(cleanUp);

const COMPUTER = { name: 'Here', series: 'BCDF' };
const EDITS = 30;
const open = (folder, writes = true) => {
  const store = new Store(COMPUTER, folder, writes);
  defer(() => store.close());
  return store;
};
const addPair = (store, i) =>
  store.edit(() =>
    ['a', 'b'].forEach((side) =>
      store.put('parts', `${i}${side}`, { job: 'job', name: `Påle ${i}`, order: i }),
    ),
  );

function written() {
  const folder = scratchFolder();
  const store = open(folder);
  for (let i = 0; i < EDITS; i++) addPair(store, i);
  const paths = readdirSync(folder).map((name) => join(folder, name));
  return { folder, paths, whole: readFileSync(paths[0]) };
}

/** What a power cut, a bad disk or a careless copy can do. */
function spoil(path, whole, random) {
  const at = Math.floor(random.uniform(0, whole.length - 1));
  const ways = [
    () => writeFileSync(path, ''),
    () => writeFileSync(path, whole.subarray(0, at)),
    () => writeFileSync(path, whole.subarray(0, whole.lastIndexOf(10, at) + 1)),
    () => writeFileSync(path, Buffer.from(whole).fill(0, at)),
    () => writeFileSync(path, Buffer.alloc(whole.length)),
    () => writeFileSync(path, Buffer.from(whole).fill(whole[at] ^ 4, at, at + 1)),
  ];
  random.pick(ways)();
}

it('loses nothing to any damage of one copy, and mends it from the other', () => {
  const { folder, paths, whole } = written();
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const [first, second] = seed % 2 ? paths : [...paths].reverse();
    writeFileSync(second, whole);
    spoil(first, whole, random);
    open(folder).close();
    rmSync(second);
    const store = open(folder, false);
    expect([store.count('parts', 'job'), store.lostUpTo], `seed ${seed}`).toEqual([2 * EDITS, 0]);
  }
});

it('knows what damage to both copies has cost, also after further edits, and keeps no half of an edit', () => {
  const { folder, paths, whole } = written();
  for (let seed = 0; seed < 200; seed++) {
    for (const [i, path] of paths.entries()) spoil(path, whole, new Random(seed + (seed % 2) * 1000 * i));
    const store = open(folder);
    const count = store.count('parts', 'job');
    addPair(store, 99);
    store.close();
    const again = open(folder, false);
    expect([count % 2, again.count('parts', 'job')], `seed ${seed}`).toEqual([0, count + 2]);
    if (count < 2 * EDITS) expect([store.lostUpTo, again.lostUpTo].every(Boolean), `seed ${seed}`).toBe(true);
  }
});

it('takes an edit that a kill has torn for one that was never made', () => {
  const { folder, paths, whole } = written();
  addPair(open(folder), 99);
  const line = readFileSync(paths[0]).subarray(whole.length);
  for (const length of [2, 40, line.length - 1]) {
    writeFileSync(paths[0], Buffer.concat([whole, line.subarray(0, length)]));
    writeFileSync(paths[1], whole);
    addPair(open(folder), 100);
    const store = open(folder, false);
    expect([store.get('parts', '99a'), store.count('parts', 'job'), store.lostUpTo]).toEqual([
      undefined,
      2 * EDITS + 2,
      0,
    ]);
  }
});

it('undoes the whole of an edit that is refused', () => {
  const store = open(written().folder);
  const edit = () => (
    store.put('parts', '0a', { name: 'Changed', job: 'other' }),
    store.put('parts', 'new', { job: 'job' })
  );
  expect(() => store.edit(edit)).toThrow(/not valid/);
  expect([store.get('parts', '0a').name, store.count('parts', 'job'), store.count('parts', 'other')]).toEqual(
    ['Påle 0', 2 * EDITS, 0],
  );
});

it('writes the same for an edit however much there is, with when and where it was made', () => {
  const { folder, paths } = written();
  const store = open(folder);
  const costOf = (name) => {
    const before = statSync(paths[0]).size;
    store.edit(() => store.put('parts', '0a', { name }));
    return statSync(paths[0]).size - before;
  };
  const [, small] = ['A', 'B'].map(costOf);
  store.edit(() => Array.from({ length: 2000 }, (_, i) => addPair(store, 100 + i)));
  expect(costOf('C')).toBe(small);
  expect(open(folder, false).stampsOf('parts', '0a').name).toMatchObject({
    on: 'Here',
    at: expect.stringMatching(/Z$/),
  });
});
