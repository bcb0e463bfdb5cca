import { expect, it } from 'vitest';
import { DAMAGE } from '../world/world';
import { Harbour, Hit, refineTextures } from './harbour';
import { CameraParameters } from './parameters';
import { Scene } from './scene';
import { SIZES, SizeLadder } from './size-ladder';

it.each(DAMAGE)('the $kind on the $on can be seen from the lane', ({ at: [north, east, depth], on }) => {
  const harbour = new Harbour();
  const faces = [];
  for (const shift of [0, on === 'pile' ? 35 : 5.12]) {
    const eye =
      on === 'pile'
        ? [north + shift - 1, east - Math.sign(east), depth]
        : on === 'sand'
          ? [north + shift, east, 6]
          : [north + shift, 2.8 * Math.sign(east), depth];
    const ray = [north + shift - eye[0], east - eye[1], depth - eye[2]];
    const hit = new Hit();
    harbour.lookFrom(eye, 0);
    harbour.cast(...ray.map((part) => part / Math.hypot(...ray)), hit);
    while (hit.face.texture && refineTextures(512));
    faces.push(hit.face.texture[0].lumas);
  }
  const [damaged, sound] = faces;
  const changed = damaged.filter((luma, i) => Math.abs(luma - sound[i]) > 25).length;
  // Some of it, and not all: it is the same material.
  expect(changed / damaged.length).toSatisfy((share) => share > 0.005 && share < 0.4);
});

it('draws the same view at every size, with detail down to single pixels', () => {
  const pose = { position: [1, 0, 3], attitude: [0.1, 0, -0.5], lights: 0.5, tilt: 0 };
  do new Scene().render(SIZES[4], pose, new CameraParameters().view, 0);
  while (refineTextures(512));
  const frames = SIZES.map((size) => ({
    ...size,
    bytes: new Scene().render(size, pose, new CameraParameters().view, 0),
  }));
  const quarters = ({ width, height, bytes }) =>
    [0, 1, 2, 3].map((i) => {
      let sum = 0;
      for (let y = 0; y < height; y++)
        for (let x = (i * width) / 4; x < ((i + 1) * width) / 4; x++) sum += bytes[y * width + x];
      return (4 * sum) / width / height;
    });
  for (const frame of frames)
    expect(quarters(frame)).toEqual(quarters(frames[0]).map((mean) => expect.closeTo(mean, -0.6)));
  // In a picture that had been enlarged, most pixels would lie on the line between their neighbours.
  const { bytes, width, height } = frames[1];
  const bends = bytes
    .subarray(0, width * height)
    .filter((luma, i) => Math.abs(2 * luma - bytes[i - 1] - bytes[i + 1]) > 3);
  expect(bends.length / width / height).toBeGreaterThan(0.15);
});

it('falls back only while the computer cannot keep up, and tries again less and less often', () => {
  const ladder = new SizeLadder(1);
  const after = (seconds, rate) => (
    Array.from({ length: seconds }, () => ladder.judge(rate)),
    ladder.size.width
  );
  expect([after(3, 0), after(60, 25), after(60, 21), after(5, 12), after(19, 25), after(1, 25)]).toEqual([
    1280, 1280, 1280, 1024, 1024, 1280,
  ]);
  expect([after(60, 5), after(39, 25), after(1, 25)]).toEqual([640, 640, 768]);
});
