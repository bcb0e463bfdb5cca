import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'e2e/**'];
const ELECTRON = { regex: '^electron$', message: 'Only src-main/desktop imports Electron.' };
const NODE = { regex: '^node:', message: 'This layer runs without Node.' };
const outward = (folders) => ({
  regex: `^\\.\\./(.*/)?(${folders})/`,
  message: 'Imports point one way: hosts, station, services, src-shared.',
});
const layer = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default ts.config(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { eqeqeq: 'error' } },
  {
    files: ['src-*/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['src-main/**'],
    ignores: [...TESTS, 'src-main/system/files.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ImportSpecifier[imported.name=/^rename(Sync)?$/]',
          message: 'Use renamePatiently: on Windows a virus scanner may be holding the file.',
        },
        {
          selector:
            'MemberExpression[property.name=/^show\\w+Sync$/], ImportSpecifier[imported.name=/Sync$/][parent.source.value="node:child_process"]',
          message: 'This would halt the thread that has the serial port.',
        },
      ],
    },
  },
  { files: ['src-renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  layer(['src-shared/**'], ELECTRON, NODE, outward('src-main|src-renderer')),
  layer(['src-renderer/**'], ELECTRON, NODE, outward('src-main')),
  layer(['src-main/**'], ELECTRON, outward('src-renderer|station|desktop|server|cli')),
  layer(['src-main/station/**'], ELECTRON, outward('src-renderer|desktop|server|cli')),
  layer(['src-main/{server,cli}/**'], ELECTRON, outward('src-renderer|desktop')),
  layer(['src-main/desktop/**'], outward('src-renderer')),
);
