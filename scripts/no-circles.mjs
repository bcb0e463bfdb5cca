import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import ts from 'typescript';

// An ESLint rule. Those in the usual plugins pass over `import type`, and a circle of types ties two files together
// just as firmly.

const SHARED = resolve(import.meta.dirname, '../src-shared');
const imports = new Map();

function fileOf(specifier, from) {
  const path = specifier.startsWith('@shared/')
    ? join(SHARED, specifier.slice('@shared/'.length))
    : specifier.startsWith('.') && resolve(dirname(from), specifier);
  return path && [`${path}.ts`, `${path}.tsx`].find(existsSync);
}

const importsIn = (text, file) =>
  ts
    .preProcessFile(text)
    .importedFiles.map(({ fileName, pos }) => ({ file: fileOf(fileName, file), pos }))
    .filter((entry) => entry.file);

function routeTo(goal, file, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  if (!imports.has(file)) imports.set(file, importsIn(readFileSync(file, 'utf8'), file));
  for (const next of imports.get(file)) {
    const rest = routeTo(goal, next.file, seen);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

export const noCircles = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { file, pos } of importsIn(sourceCode.text, filename)) {
        const route = routeTo(filename, file, new Set())?.map((each) => basename(each));
        if (route)
          report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `A circle of imports: ${route.join(' → ')}.`,
          });
      }
    },
  }),
};
