import { Matrix, solve } from 'ml-matrix';
import { sum } from '../../src-shared/maths/scalar';
import {
  CAST_CORRECTION,
  lookOfPixels,
  restorePixels,
  restoringMap,
  UNCHANGED,
} from '../../src-shared/vision/restore';
import { colourPairs, psnr } from '../support/colour';
import { hasSharedData } from '../support/shared-data';

const RIDGE = 0.005;

/** The correction that takes the murky pictures nearest to their references. */
function fit(pairs) {
  const inputs = [];
  const wanted = [];
  for (const { murky, reference } of pairs) {
    for (let at = 0; at < murky.length; at += 3 * 13) {
      const [own, right] = [murky, reference].map((pixels) =>
        Array.from(pixels.subarray(at, at + 3), (value) => value / 255),
      );
      inputs.push([...own, 1]);
      wanted.push(right.map((value, i) => value - own[i]));
    }
  }
  const across = new Matrix(inputs).transpose();
  const normal = across.mmul(new Matrix(inputs)).add(Matrix.eye(4).mul(RIDGE * inputs.length));
  return solve(normal, across.mmul(new Matrix(wanted)))
    .transpose()
    .to1DArray();
}

export async function colour(report) {
  if (!hasSharedData) return console.error('Not measured: this needs ../shared/data.');
  const pairs = colourPairs();
  const score = (mapOf) =>
    sum(pairs.map((pair) => psnr(restorePixels(pair.murky, mapOf(pair)), pair.reference))) / pairs.length;
  const by = (correctionOf) => score((pair) => restoringMap(lookOfPixels(pair.murky), 1, correctionOf(pair)));
  console.error(`The fit to all twelve: ${fit(pairs).map((value) => value.toFixed(3))}`);
  report(
    'Murky pictures against their references, untouched',
    score(() => UNCHANGED),
    'dB',
  );
  report(
    '  restored',
    by(() => CAST_CORRECTION),
    'dB',
    { least: 20.5 },
  );
  report(
    '  each by a fit to the other eleven',
    by((pair) => fit(pairs.filter((other) => other !== pair))),
    'dB',
    { least: 20.5 },
  );
}
