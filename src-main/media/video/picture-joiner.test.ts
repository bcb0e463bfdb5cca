import { describe, expect, it } from 'vitest';
import { frameOf, nalUnits } from '@shared/video/nal-units';
import { PictureJoiner } from './picture-joiner';

// Only a unit's type, and the first bit of a slice's header, matter here. camera.spec.ts plays a real stream.
const SPS = Uint8Array.of(0x67, 1);
const PPS = Uint8Array.of(0x68, 2);
const slice = (type, place) => Uint8Array.of(type, place === 0 ? 0x88 : place);
const tag = (kind, ...units) => ({
  kind,
  codec: 'h264',
  timeMs: 0,
  body: frameOf(units),
  data: frameOf(units),
});
const keyPieces = (count) => Array.from({ length: count }, (_, i) => tag('key', SPS, PPS, slice(0x65, i)));
const delta = tag('delta', slice(0x41, 0), slice(0x41, 1));
const wholeKey = (count) => [SPS, PPS, ...Array.from({ length: count }, (_, i) => slice(0x65, i))];

describe('PictureJoiner', () => {
  const feed = (joiner, tags) => tags.map((one) => joiner.push(one).map(({ data }) => nalUnits(data)));

  it('joins the first keyframe when the next picture comes, and later ones at their last piece', () => {
    const joiner = new PictureJoiner();
    expect(feed(joiner, [...keyPieces(3), delta])).toEqual([[], [], [], [wholeKey(3), nalUnits(delta.data)]]);
    expect(feed(joiner, keyPieces(3))).toEqual([[], [], [wholeKey(3)]]);
  });

  it('holds nothing back from a camera that sends whole pictures', () => {
    const joiner = new PictureJoiner();
    const [key] = keyPieces(1);
    feed(joiner, [key, delta]);
    expect([delta, key, delta].map((one) => joiner.push(one))).toEqual([[delta], [key], [delta]]);
  });

  it('mends a keyframe that has more pieces than the first had', () => {
    const joiner = new PictureJoiner();
    feed(joiner, [...keyPieces(2), delta]);
    expect(feed(joiner, [...keyPieces(4), delta]).at(-1)).toEqual([wholeKey(4), nalUnits(delta.data)]);
  });

  it('does not hoard a picture that never ends', () => {
    const pieces = [...keyPieces(1), ...Array(1000).fill(keyPieces(2)[1])];
    expect(feed(new PictureJoiner(), pieces).flat().length).toBeGreaterThan(2);
  });
});
