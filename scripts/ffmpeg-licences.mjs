import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onPath, refuse } from './prepare.mjs';

const textsIn = (folder, wanted = /./, recursive = false) =>
  (existsSync(folder) ? readdirSync(folder, { recursive }) : [])
    .map((name) => join(folder, name))
    .filter((path) => wanted.test(basename(path)) && statSync(path).isFile());

/** For a file in a conda environment, the licences that came in its package. */
function condaFinder(program) {
  let root = dirname(program);
  while (!existsSync(join(root, 'conda-meta')) && dirname(root) !== root) root = dirname(root);
  const owners = new Map();
  for (const record of textsIn(join(root, 'conda-meta'), /\.json$/)) {
    const {
      name,
      files = [],
      extracted_package_dir: unpacked = '',
      link,
    } = JSON.parse(readFileSync(record, 'utf8'));
    const texts = [unpacked, link?.source ?? ''].flatMap((folder) =>
      folder ? textsIn(join(folder, 'info', 'licenses'), /./, true) : [],
    );
    for (const file of files)
      if (texts.length > 0) owners.set(join(root, file), { name, texts: [...new Set(texts)] });
  }
  return (path) => owners.get(realpathSync(path));
}

/** Debian's copyright files point to the common licences, so those come too. */
function fromDebian(path) {
  if (!onPath('dpkg')) return undefined;
  const real = realpathSync(path);
  const { stdout } = spawnSync('dpkg', ['-S', real, real.replace(/^\/usr/, '')], { encoding: 'utf8' });
  const name = /^([^\s:,]+)\S*: \//m.exec(stdout)?.[1];
  const copyright = `/usr/share/doc/${name}/copyright`;
  if (!name || !existsSync(copyright)) return undefined;
  const common = readFileSync(copyright, 'utf8').match(/\/usr\/share\/common-licenses\/[\w.-]*\w/g) ?? [];
  return { name, texts: [copyright], common: common.filter((file) => existsSync(file)) };
}

/** A downloaded build keeps its licence beside the program, or in the folder above `bin`. */
function fromBeside(program) {
  const folders = [
    dirname(program),
    ...(basename(dirname(program)) === 'bin' ? [dirname(dirname(program))] : []),
  ];
  const texts = folders.flatMap((folder) => textsIn(folder, /^(licen[cs]e|copying|gpl)/i));
  return texts.length > 0 ? { name: 'ffmpeg', texts } : undefined;
}

/** The licence texts for ffmpeg and each of its libraries, by the name of the file to keep each in. */
export function ffmpegLicences(program, libraries) {
  const fromConda = condaFinder(program);
  const licences = new Map();
  const read = (path) => readFileSync(path, 'utf8');
  for (const path of [program, ...libraries]) {
    const ownBuild = path.startsWith(dirname(dirname(program)));
    const found = fromConda(path) ?? fromDebian(path) ?? (ownBuild ? fromBeside(program) : undefined);
    if (!found)
      refuse(`No licence text was found for ${path}. Put it beside ${program}, in a file named LICENSE.`);
    licences.set(`${found.name}.txt`, found.texts.map(read).join('\n\n'));
    for (const file of found.common ?? []) licences.set(`${basename(file)}.txt`, read(file));
  }
  return licences;
}
