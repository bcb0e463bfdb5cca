import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

// An ESLint rule. Those in the usual plugins pass over `import type`, and a circle of types ties two files together
// just as firmly.

const ROOT = resolve(import.meta.dirname, '..');
const SOURCES = ['src-shared', 'src-main', 'src-renderer'];

function fileOf(specifier, from) {
  const path = specifier.startsWith('@shared/')
    ? join(ROOT, 'src-shared', specifier.slice('@shared/'.length))
    : specifier.startsWith('.') && resolve(dirname(from), specifier);
  return path && [`${path}.ts`, `${path}.tsx`].find(existsSync);
}

const importsIn = (text, file) =>
  ts
    .preProcessFile(text)
    .importedFiles.map(({ fileName, pos }) => ({ file: fileOf(fileName, file), pos }))
    .filter((entry) => entry.file);

/**
 * An import ties together the two things in which its ends lie, within the nearest folder that holds both: two files,
 * two folders, or a folder and the loose files beside it.
 */
function tie(from, to) {
  if (dirname(from) === dirname(to)) return [from, to];
  const ends = [from, to].map((file) => dirname(file).split(sep));
  const fork = ends[0].findIndex((name, i) => name !== ends[1][i]);
  const depth = fork < 0 ? ends[0].length : fork;
  return ends.map((names) => names.slice(0, depth + 1).join(sep) + (names.length > depth ? sep : `${sep}*`));
}

let ties;
function allTies() {
  const found = new Map();
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)),
  );
  for (const file of files.filter((name) => /(?<!\.test)\.tsx?$/.test(name)))
    for (const imported of importsIn(readFileSync(file, 'utf8'), file)) {
      const [from, to] = tie(file, imported.file);
      found.set(from, (found.get(from) ?? new Set()).add(to));
    }
  return found;
}

function routeTo(goal, from, seen) {
  if (from === goal) return [from];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of (ties ??= allTies()).get(from) ?? []) {
    const rest = routeTo(goal, next, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

const nameOf = (end) => (/\.tsx?$/.test(end) ? basename(end) : relative(ROOT, end));

export const noCircles = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { file, pos } of importsIn(sourceCode.text, filename)) {
        const [from, to] = tie(filename, file);
        const route = routeTo(from, to, new Set());
        if (route)
          report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `A circle of imports: ${[from, ...route].map(nameOf).join(' → ')}.`,
          });
      }
    },
  }),
};
