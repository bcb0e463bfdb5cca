import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { Random } from '@shared/maths/random';
import { PlanarColours } from './planar-colours';

const WIDTH = 128;
const HEIGHT = 64;

it.each([
  ['bt709', false],
  ['bt709', true],
  ['smpte170m', false],
  ['bt470bg', true],
])('colours random pixels as ffmpeg does (%s, full range: %s)', (matrix, fullRange) => {
  const random = new Random(1);
  const planes = Uint8Array.from({ length: 1.5 * WIDTH * HEIGHT }, () => random.uniform(0, 256));
  const scale = `scale=in_color_matrix=${matrix.replace('bg', '')}:in_range=${fullRange ? 'full' : 'limited'}`;
  const command = `-v error -f rawvideo -pix_fmt yuv420p -s ${WIDTH}x${HEIGHT} -i - -vf ${scale} -pix_fmt rgba -f rawvideo -`;
  const theirs = execFileSync('ffmpeg', command.split(' '), { input: planes });

  const pixels = new Int32Array(WIDTH * HEIGHT);
  new PlanarColours({ matrix, fullRange }).convert(planes, WIDTH, pixels);
  const errors = new Uint8Array(pixels.buffer).map((level, i) => Math.abs(level - theirs[i]));
  expect(theirs.length).toBe(errors.length);
  expect(Math.max(...errors)).toBeLessThanOrEqual(4);
});
