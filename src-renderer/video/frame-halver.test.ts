import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { Random } from '@shared/maths/random';
import { halvePlane } from './frame-halver';

it.each([
  [128, 64],
  [1620, 6],
])("halves %i by %i random levels as ffmpeg's area filter does", (width, height) => {
  const random = new Random(1);
  const plane = Uint8Array.from({ length: width * height }, () =>
    random.pick([0, 255, random.uniform(0, 256)]),
  );
  const command = `-v error -f rawvideo -pix_fmt gray -s ${width}x${height} -i - -vf scale=iw/2:ih/2:flags=area -f rawvideo -`;
  const theirs = execFileSync('ffmpeg', command.split(' '), { input: plane });
  halvePlane(plane, width);
  expect(theirs.length).toBe((width * height) / 4);
  expect(Math.max(...theirs.map((level, i) => Math.abs(level - plane[i])))).toBeLessThanOrEqual(1);
});
