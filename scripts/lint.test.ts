import { ESLint, Linter } from 'eslint';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { noCircles } from './no-circles.mjs';

it('refuses paired declarations in every layer, and in tests', async () => {
  const eslint = new ESLint();
  for (const file of [
    'src-shared/bytes.ts',
    'src-main/flight/flight.ts',
    'src-renderer/app.tsx',
    'e2e/a.spec.ts',
  ]) {
    const rule = 'no-restricted-syntax';
    const config = { rules: { [rule]: (await eslint.calculateConfigForFile(file)).rules[rule] } };
    const found = new Linter().verify('const [a, b] = [1, 2];\nconst [c, d] = pair();', config);
    expect(found, file).toMatchObject([{ line: 1, message: 'Write one declaration a line.' }]);
  }
});

it.each([
  ['src-main/log/format.ts', '../exports/deliveries', /src-main.log → src-main.exports/],
  ['src-shared/control/estimate/tracker.ts', '../hold/loop', /estimate → .*hold/],
  ['src-main/log/format.ts', './reader', /format\.ts → reader\.ts/],
])('refuses the circle from %s to %s', (file, imported, circle) => {
  const config = {
    files: ['**/*.ts'],
    plugins: { own: { rules: { noCircles } } },
    rules: { 'own/noCircles': 2 },
  };
  const found = new Linter().verify(`import '${imported}';\nimport '@shared/bytes';`, config, resolve(file));
  expect(found).toMatchObject([{ line: 1, message: expect.stringMatching(circle) }]);
});
