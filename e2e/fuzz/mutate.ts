const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xfe, 0xff].map((byte) => Buffer.of(byte));
const EDGE_WORDS = ['ffffffff', 'ffffff7f', '00000080', '0000c07f', '0000807f', 'ffff7f7f', '00000000'].map(
  (hex) => Buffer.from(hex, 'hex'),
);
const EDGE_NUMBERS = [
  '0',
  '-0',
  '-1',
  '1e-320',
  '1e-9',
  '1e9',
  '-1e9',
  '1e999',
  '4294967296',
  '.nan',
  'null',
  '0,5',
  '',
];
const LONGEST = 256 * 1024;

const below = (random, limit) => Math.floor(random.uniform(0, limit));
/** Mostly small, and now and then as large as `limit`. */
const sizeUpTo = (random, limit) => Math.floor(limit ** (random.uniform() ** 2));
const spliced = (bytes, at, cut, insert) =>
  Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + cut)]);

const CHANGES = {
  flip: (bytes, at, random) => spliced(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << below(random, 8)))),
  edge(bytes, at, random) {
    const edge = random.pick(random.pick([EDGE_BYTES, EDGE_WORDS]));
    return spliced(bytes, at, edge.length, edge);
  },
  noise(bytes, at, random) {
    const noise = Buffer.alloc(sizeUpTo(random, 600)).map(() => below(random, 256));
    return spliced(bytes, at, random.pick([0, noise.length]), noise);
  },
  cut: (bytes, at, random) => spliced(bytes, at, sizeUpTo(random, bytes.length + 1), Buffer.of()),
  move(bytes, at, random) {
    const from = below(random, bytes.length);
    return spliced(bytes, at, 0, bytes.subarray(from, from + sizeUpTo(random, 2000)));
  },
  repeat(bytes, at, random) {
    const piece = bytes.subarray(at, at + sizeUpTo(random, 200));
    return spliced(
      bytes,
      at,
      0,
      Buffer.concat(Array(sizeUpTo(random, 1e5 / (piece.length + 1))).fill(piece)),
    );
  },
  word(bytes, at, random, words) {
    const word = Buffer.from(random.pick(words), 'latin1');
    return spliced(
      bytes,
      at,
      0,
      Buffer.concat(Array(random.chance(0.1) ? sizeUpTo(random, 1 + 4e4 / word.length) : 1).fill(word)),
    );
  },
  number(bytes, at, random) {
    const found = /-?\d[\d.]*/.exec(bytes.toString('latin1', at, at + 400));
    return found
      ? spliced(bytes, at + found.index, found[0].length, Buffer.from(random.pick(EDGE_NUMBERS)))
      : bytes;
  },
};

/** `sample` with a few changes, of the kinds named or of any. `words` are what its format gives a meaning to. */
export function mutate(sample, random, words = ['\0'], kinds = Object.keys(CHANGES)) {
  let bytes = Buffer.from(sample);
  for (let count = sizeUpTo(random, 8); count > 0; count--)
    bytes = CHANGES[random.pick(kinds)](bytes, below(random, bytes.length), random, words);
  return bytes.subarray(0, Math.max(LONGEST, sample.length));
}

/** As a socket might deliver them. */
export function inChunks(bytes, random) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
    chunks.push(Buffer.from(bytes.subarray(at, at + sizeUpTo(random, 3000))));
  return chunks;
}

/** What `work` returns; or nothing, when it refuses in the way that it is meant to. */
export async function unlessRefused(Refusal, work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}
