import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { UserError } from '@shared/errors';
import { LOOPBACK } from './network';
import { PACKAGE_ROOT, unpacked } from './paths';

export interface Ffmpeg {
  path: string;
  version: string;
  /** Older than ffmpeg 5, with known faults in what reads the network. */
  outdated: boolean;
  /** What it needs added to its environment. */
  variables: Record<string, string>;
  /** The RTSP option for a read timeout. Before ffmpeg 5, `-timeout` means "listen". */
  timeoutOption: string;
  /** The option that says how frames are timed. `-fps_mode` came in ffmpeg 5.1, and 9 has no `-vsync`. */
  timingOption: string;
  /** The command, if there is one, through which a program is started so that it dies with Leadline. */
  leash: string[];
}

const PROGRAM = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
const STDERR_KEPT = 4000;

const { resourcesPath } = process as { resourcesPath?: string };
const PACKAGED = resourcesPath && join(resourcesPath, 'ffmpeg', PROGRAM);

/**
 * The package's ffmpeg has its libraries beside it. Windows looks there by itself. Linux must be told, and told where
 * the fonts are listed, since the build may remember a folder on the computer that made the package.
 */
const variablesFor = (path: string): Record<string, string> =>
  path === PACKAGED && process.platform === 'linux'
    ? {
        LD_LIBRARY_PATH: dirname(path),
        FONTCONFIG_FILE: '/etc/fonts/fonts.conf',
        FONTCONFIG_PATH: '/etc/fonts',
      }
    : {};

function candidates(): string[] {
  const paths = [...(PACKAGED && existsSync(PACKAGED) ? [PACKAGED] : []), PROGRAM];
  try {
    const manifest = createRequire(join(PACKAGE_ROOT, 'package.json')).resolve(
      `@ffmpeg-installer/${process.platform}-${process.arch}/package.json`,
    );
    return [...paths, unpacked(join(dirname(manifest), PROGRAM))];
  } catch {
    return paths;
  }
}

/** Windows ends a program's children with it. Linux does so for a child that asks, as util-linux's setpriv can. */
async function findLeash(): Promise<string[]> {
  if (process.platform !== 'linux') return [];
  const options = ['--pdeathsig', 'KILL', '--'];
  return promisify(execFile)('setpriv', [...options, 'true'], { timeout: 10_000 }).then(
    () => ['setpriv', ...options],
    () => [],
  );
}

/**
 * The installer's choice if there is one, from the environment or else as `stored` in the settings. Otherwise the app's
 * resources, `PATH`, then the npm package's binary.
 */
export async function findFfmpeg(stored = ''): Promise<Ffmpeg> {
  const chosen = process.env.LEADLINE_FFMPEG || stored;
  const leash = findLeash();
  for (const path of chosen ? [chosen] : candidates()) {
    const variables = variablesFor(path);
    const { stdout } = await promisify(execFile)(path, ['-version'], {
      timeout: 10_000,
      windowsHide: true,
      env: { ...process.env, ...variables },
    }).catch(() => ({ stdout: '' }));
    const version = /^ffmpeg version (\S+)/.exec(stdout)?.[1];
    // Nightly builds have no release number, but every build names its libraries. ffmpeg 5 has libavformat 59.
    const formatLibrary = Number(/libavformat\s+(\d+)/.exec(stdout)?.[1]);
    const timeoutOption = formatLibrary < 59 ? '-stimeout' : '-timeout';
    const timingOption = formatLibrary < 60 ? '-vsync' : '-fps_mode';
    if (version)
      return {
        path,
        version,
        outdated: formatLibrary < 59,
        variables,
        timeoutOption,
        timingOption,
        leash: await leash,
      };
  }
  throw new UserError(
    chosen
      ? `ffmpeg does not run from ${chosen}. Correct ${chosen === stored ? 'video.ffmpegPath in settings.json' : 'LEADLINE_FFMPEG'}, and start Leadline again.`
      : 'ffmpeg was not found, so there is no video. Install it, or set LEADLINE_FFMPEG to its path.',
  );
}

/** Remembers the last one found. A failure is not remembered, so that installing ffmpeg needs no restart. */
export class FfmpegFinder {
  private found: { chosen: string; ffmpeg: Promise<Ffmpeg> } | undefined;

  find(chosen: string): Promise<Ffmpeg> {
    if (this.found?.chosen !== chosen) {
      const found = (this.found = { chosen, ffmpeg: findFfmpeg(chosen) });
      found.ffmpeg.catch(() => this.found === found && (this.found = undefined));
    }
    return this.found.ffmpeg;
  }
}

const running = new Set<ChildProcessWithoutNullStreams>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** One run of ffmpeg, from an argument list and never through a shell. */
export class FfmpegRun {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves with whether it succeeded. */
  readonly ended: Promise<boolean>;
  /** The end of what it has printed. It may hold credentials. */
  log = '';

  constructor(ffmpeg: Ffmpeg, list: readonly string[], cwd?: string) {
    // A web proxy cannot reach this computer's loopback.
    const direct = [LOOPBACK, process.env.no_proxy].filter(Boolean).join(',');
    const env = { ...process.env, ...ffmpeg.variables, no_proxy: direct };
    const quietly = args`-hide_banner -nostdin -nostats -loglevel error ${list}`;
    const command = [...ffmpeg.leash, ffmpeg.path, ...quietly];
    const child = spawn(command[0]!, command.slice(1), { windowsHide: true, cwd, env });
    running.add((this.child = child));
    child.stderr.on('data', (text: Buffer) => (this.log = (this.log + text.toString()).slice(-STDERR_KEPT)));
    child.stdin.on('error', () => {});
    child.on('error', (error) => (this.log += error.message));
    this.ended = new Promise((resolve) =>
      child.on('close', (code) => resolve(running.delete(child) && code === 0)),
    );
  }

  get lastLine(): string {
    return this.log.trim().split('\n').at(-1)?.trim() ?? '';
  }

  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }
}

/** An argument list. The written words are split at spaces. A value is never split: it is one argument, or a list. */
export const args = (
  words: TemplateStringsArray,
  ...values: (string | number | readonly string[])[]
): string[] =>
  words.flatMap((text, i) => [...(text.match(/\S+/g) ?? []), ...[values[i] ?? []].flat().map(String)]);

/** Without its protocol, a name with a colon in it would be taken for an address. */
export const local = (path: string): string => `file:${path}`;

export const LIVE_H264 = args`-c:v libx264 -preset ultrafast -tune zerolatency -pix_fmt yuv420p -g 25`;
export const FLV_TO_STDOUT = args`-f flv -flvflags no_duration_filesize -flush_packets 1 pipe:1`;

/** What ffmpeg makes of `input`, or nothing where it fails. */
export async function piped(ffmpeg: Ffmpeg, list: string[], input: Uint8Array): Promise<Buffer | undefined> {
  const run = new FfmpegRun(ffmpeg, list);
  run.child.stdin.end(input);
  const output = await buffer(run.child.stdout);
  return (await run.ended) && output.length > 0 ? output : undefined;
}
