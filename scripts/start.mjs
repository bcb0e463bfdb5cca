import { createRequire } from 'node:module';
import { buildIfStale } from './prepare.mjs';

buildIfStale();
// npm runs scripts in the project's folder, but the user's paths are relative to where they typed them.
process.chdir(process.env.INIT_CWD ?? '.');
createRequire(import.meta.url)('../dist/leadline.cjs');
