import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { checkFfmpeg } from './check-ffmpeg.mjs';
import { ffmpegLicences } from './ffmpeg-licences.mjs';
import { onPath, refuse, ROOT } from './prepare.mjs';

/** The C library's parts must match the loader, so they come from the computer that runs the package. */
const GLIBC = /^lib(c|m|mvec|dl|rt|pthread|resolv|util|anl)\.so/;

/** The shared libraries that `program` needs. A static build has none. */
function librariesOf(program, platform) {
  if (platform === 'win32')
    return readdirSync(dirname(program))
      .filter((name) => /\.dll$/i.test(name))
      .map((name) => join(dirname(program), name));
  const listing = spawnSync('ldd', [program], { encoding: 'utf8' }).stdout ?? '';
  const lacking = /(\S+) => not found/.exec(listing)?.[1];
  if (lacking) refuse(`${program} needs ${lacking}, which was not found.`);
  return [...listing.matchAll(/^\s*(lib\S+) => (.+) \(0x\w+\)$/gm)]
    .filter(([, name]) => !GLIBC.test(name))
    .map(([, , path]) => path);
}

/** Lays ffmpeg and its libraries where electron-builder.yml takes them from, for each of `archs`. */
export function stageFfmpeg(platform, archs) {
  const program = platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
  const chosen = process.env.LEADLINE_FFMPEG && resolve(process.env.LEADLINE_FFMPEG);
  if (chosen && !existsSync(chosen)) refuse(`LEADLINE_FFMPEG names ${chosen}, which does not exist.`);
  const staging = join(ROOT, 'release', 'ffmpeg');
  if (chosen?.startsWith(join(staging, platform)))
    refuse(`LEADLINE_FFMPEG must lie outside ${staging}, which is written anew.`);
  // Not on Windows, where what is on PATH is often a package manager's launcher for a program elsewhere.
  const system =
    platform === 'linux' && process.platform === 'linux' && process.arch === 'x64' && onPath(program);
  if (!chosen && !system)
    refuse(`Set LEADLINE_FFMPEG to the ${program} to pack: a GPL build of ffmpeg 5 or later.`);

  const source = realpathSync(chosen || system);
  const description = checkFfmpeg(source, platform);
  const libraries = librariesOf(source, platform);
  const licences = ffmpegLicences(source, libraries);
  for (const arch of archs) {
    const folder = join(staging, `${platform}-${arch}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(join(folder, 'licences'), { recursive: true });
    for (const [name, text] of licences) writeFileSync(join(folder, 'licences', name), text);
    writeFileSync(join(folder, 'BUILD.txt'), description);
    for (const library of libraries) copyFileSync(library, join(folder, basename(library)));
    copyFileSync(source, join(folder, program));
    chmodSync(join(folder, program), 0o755);
  }
}
