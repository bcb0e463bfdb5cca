import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.mjs';

const TESTS = ['**/*.test.ts', 'e2e/**'];
const ELECTRON = { regex: '^electron$', message: 'Only src-main/desktop imports Electron.' };
const NODE = { regex: '^node:', message: 'This layer runs without Node.' };
const outward = (folders) => ({
  regex: `^\\.\\./(.*/)?(${folders})/`,
  message: 'Imports point one way: hosts, station, services, src-shared.',
});
const SIMULATOR = {
  regex: '^\\.\\./(.*/)?simulator/',
  message: 'The simulator is a device: reach it by the addresses that `Equipment` gives.',
};
const PURE = {
  regex: '^(\\.\\./)+(?!drivers/|safety/|sense/|tasks/)[\\w-]+/',
  message: 'The flight step imports only src-shared.',
};
const inWindow = (folders) => ({
  regex: `^\\.\\.?/(.*/)?(${folders})(/|$)`,
  message: 'Imports point one way: pages, the shell, then what both are made of.',
});
const OTHER_PAGE = {
  regex: '^\\.\\./[\\w-]+/',
  message: 'Pages never import each other. Share it in panels/.',
};
const PAIRED = {
  selector:
    'VariableDeclarator[id.type="ArrayPattern"]:matches([init.type="ArrayExpression"], [init.expression.type="ArrayExpression"])',
  message: 'Write one declaration a line.',
};
const CLOCKS = ['Date', 'performance', 'process', 'setTimeout', 'setInterval', 'setImmediate'];
const layer = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default ts.config(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error', 'no-restricted-syntax': ['error', PAIRED] },
  },
  {
    files: ['src-*/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { leadline: { rules: { 'no-circles': noCircles } } },
    rules: { 'leadline/no-circles': 'error' },
  },
  {
    files: ['src-main/**'],
    ignores: [...TESTS, 'src-main/system/files.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        PAIRED,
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
  layer(['src-renderer/*.{ts,tsx}'], ELECTRON, NODE, outward('src-main')),
  layer(['src-renderer/*/**'], ELECTRON, NODE, outward('src-main'), inWindow('app|page-table|pages|shell')),
  layer(['src-renderer/shell/**'], ELECTRON, NODE, outward('src-main'), inWindow('app|page-table|pages')),
  layer(
    ['src-renderer/pages/**'],
    ELECTRON,
    NODE,
    outward('src-main'),
    inWindow('app|page-table|pages'),
    OTHER_PAGE,
  ),
  layer(['src-main/**'], ELECTRON, SIMULATOR, outward('src-renderer|station|desktop|server|cli')),
  layer(['src-main/flight/**'], ELECTRON, NODE, PURE),
  { files: ['src-main/flight/**'], ignores: TESTS, rules: { 'no-restricted-globals': ['error', ...CLOCKS] } },
  layer(['src-main/station/**'], ELECTRON, SIMULATOR, outward('src-renderer|desktop|server|cli')),
  layer(['src-main/station/station.ts'], ELECTRON, outward('src-renderer|desktop|server|cli')),
  layer(['src-main/{server,cli}/**'], ELECTRON, outward('src-renderer|desktop')),
  layer(['src-main/desktop/**'], outward('src-renderer')),
);
