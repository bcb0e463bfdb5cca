// @module-tag slow
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { FFMPEGS, gstreamer, listening, mjpeg } from '../../e2e/support/cameras';
import {
  cleanUp,
  defer,
  descendantsOf,
  runProgram,
  scratchFolder,
  startLeadline,
  until,
} from '../../e2e/support/processes';
import { openStation, onPort } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { DiveReader } from '../log/reader';
import { withSignpost } from '../media/video/signpost';

afterEach(cleanUp);

const [SECRET] = fc.sample(fc.stringMatching(/^[a-z]{16}$/), { seed: 4004, numRuns: 1 });
const LOGIN = ['admin', SECRET];
const IDLE = { connection: { kind: 'none' } };
const WITH_SOUND =
  'videotestsrc is-live=true ! video/x-raw,format=I420,width=160,height=120,framerate=25/1 ! x264enc tune=zerolatency key-int-max=12 ! rtph264pay name=pay0 pt=96 audiotestsrc is-live=true ! audio/x-raw,rate=8000,channels=1 ! alawenc ! rtppcmapay name=pay1';

/** The newest ffmpeg checks a certificate, so the test's own is the one that it trusts. */
function certificate() {
  const command =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1 -keyout - -out -';
  const pem = execFileSync('openssl', command.split(' '), { stdio: 'pipe' });
  const trusted = join(scratchFolder(), 'camera.pem');
  writeFileSync(trusted, pem);
  vi.stubEnv('SSL_CERT_FILE', trusted);
  defer(() => vi.unstubAllEnvs());
  return { key: pem, cert: pem };
}

/** In front of a camera, and shut until it is opened. With `path`, it takes that for the camera's own path. */
async function gate(camera, { tls = false, path = undefined } = {}) {
  const { port, pathname, protocol } = new URL(camera.url);
  const state = { open: false, url: '' };
  const bridge = (player) => {
    if (!state.open)
      return player.on('error', () => {}).end('RTSP/1.0 503 Service Unavailable\r\nCSeq: 1\r\n\r\n');
    const far = connect(Number(port), '127.0.0.1');
    for (const socket of [player, far])
      socket.on('error', () => {}).on('close', () => (player.destroy(), far.destroy()));
    far.pipe(player);
    player.on('data', (bytes) => {
      const text = bytes.toString('latin1').replaceAll('rtsps://', 'rtsp://');
      far.write(path ? text.replaceAll(path, pathname) : text, 'latin1');
    });
  };
  const here = await listening(tls ? createTlsServer(certificate(), bridge) : createServer(bridge));
  state.url = `${protocol.replace(':', tls ? 's:' : ':')}//127.0.0.1:${here}${path ?? pathname}`;
  return state;
}

const rtsp = (options?) => gstreamer(WITH_SOUND, options);
const inAddress = (url) => ({ url: url.replace('//', `//${LOGIN.join(':')}@`) });
const inFields = (url) => ({ url, user: LOGIN[0], password: SECRET });
const WAYS = {
  'before the host, on the quick path': [async () => gate(await rtsp({ login: LOGIN })), inAddress],
  'in its field, without the quick path': [
    async () => gate(await rtsp({ login: LOGIN, digest: true })),
    (url) => ({ ...inFields(url), quickPath: false }),
  ],
  'in the path, over UDP': [
    async () => gate(await rtsp({ udpOnly: true }), { path: `/user=admin&password=${SECRET}` }),
    (url) => ({ url }),
  ],
  'before the host, over RTSPS': [async () => gate(await rtsp({ login: LOGIN }), { tls: true }), inAddress],
  'in the query, over HTTP': [
    async () => gate(await mjpeg(), { path: `/mjpg?user=admin&pwd=${SECRET}` }),
    (url) => ({ url }),
  ],
  'in its field, over HTTPS': [async () => gate(await mjpeg(LOGIN), { tls: true }), inFields],
};

/** The arguments and the environment of each ffmpeg that this test's station has started. */
function watchFfmpegs() {
  const seen = new Set<string>();
  const look = () => {
    for (const { pid, command } of descendantsOf(process.pid).filter((each) =>
      each.command.includes('-nostdin'),
    ))
      try {
        seen.add(command + readFileSync(`/proc/${pid}/environ`, 'latin1'));
      } catch {
        // It has ended.
      }
  };
  const timer = setInterval(look, 20);
  defer(() => clearInterval(timer));
  return seen;
}

function contentsOf(path) {
  if (path.endsWith('.zip')) return Buffer.concat(Object.values(unzipSync(readFileSync(path))));
  if (!path.endsWith('.mcap')) return readFileSync(path);
  const reader = new DiveReader(path);
  defer(() => reader.close());
  return Buffer.concat(Array.from(reader.messages(), ({ data }) => Buffer.from(data)));
}

describe.each(Object.keys(FFMPEGS))(
  'with the %s ffmpeg (the newest needs LEADLINE_NEW_FFMPEG), nothing that leaves holds a password',
  (age) => {
    it.skipIf(!FFMPEGS[age]).each(Object.keys(WAYS))('that is given %s', async (way) => {
      const [make, describeIt] = WAYS[way];
      const camera = await make();
      const ffmpegs = watchFfmpegs();
      const window = await openStation(
        onPort((await tappedSimulator()).port, { video: { ffmpegPath: FFMPEGS[age] } }),
      );
      const events = [];
      const watcher = window.station.connect({
        send: (event) => events.push(JSON.stringify({ ...event, bytes: 0 })),
      });
      const video = { source: 'rtsp', ...describeIt(camera.url) };
      await window.linked();
      await window.ask({ type: 'updateSettings', patch: { video, secondVideo: video } });
      await until(() => window.state.video.problem && window.state.secondVideo.problem);
      const refusals = await Promise.all(
        [video.url.replace('://', ':/'), video.url.replace('127.0.0.1', '127.0.0.300')].map((url) =>
          window.ask({ type: 'updateSettings', patch: { video: { url } } }).catch(({ message }) => message),
        ),
      );
      expect(refusals).toEqual(Array(2).fill(expect.stringMatching(/is not a.* address/)));
      await window.ask({ type: 'saveSupportBundle' });
      camera.open = true;
      const hasSound = video.url.startsWith('rtsp');
      await until(() => window.state.secondVideo.phase === 'live' && window.state.video.phase === 'live');
      await window.ask({ type: 'record', on: true });
      await until(() => window.state.video.frameRate && window.state.video.sound === hasSound);
      await window.ask({ type: 'record', on: false });
      await window.ask({ type: 'exportSetup' });
      await window.ask({ type: 'saveSupportBundle' });
      watcher.close();
      await window.station.close();

      const files = readdirSync(window.dataDir, { recursive: true }).filter((name) =>
        statSync(join(window.dataDir, name)).isFile(),
      );
      const left = {
        ...Object.fromEntries(files.map((name) => [name, contentsOf(join(window.dataDir, name))])),
        events: events.join(),
        refusals: refusals.join(),
        ffmpegs: [...ffmpegs].join(),
      };
      expect(files.map((name) => name.split('.').at(-1))).toEqual(
        expect.arrayContaining(['mcap', 'mkv', 'zip']),
      );
      expect(left.ffmpegs).toMatch(hasSound ? /allowed_media_types audio/ : /mpjpeg/);
      expect(Object.keys(left).filter((name) => left[name].includes(SECRET))).toEqual(['settings.json']);
    });
  },
);

describe('the signpost that ffmpeg is given', () => {
  const href = `http://127.0.0.1:1/?pwd=${SECRET}`;
  const ask = (url) =>
    fetch(url, { redirect: 'manual' }).then(
      ({ headers }) => headers.get('location'),
      () => 'nothing',
    );

  it('answers once, and only with its token', async () => {
    const answers = await withSignpost(href, async (url) => [
      await ask(new URL('/', url)),
      await ask(url),
      await ask(url),
    ]);
    expect(answers).toEqual(['nothing', href, 'nothing']);
  });

  it.skipIf(process.getuid?.() !== 0)('does not answer another user (needs root)', async () => {
    const script = 'import sys, urllib.request as u; u.build_opener(u.ProxyHandler({})).open(sys.argv[1])';
    const answers = await withSignpost(href, async (url) => [
      (await runProgram('/usr/bin/python3', ['-c', script, url], { uid: 65534, cwd: '/' })).stderr,
      await ask(url),
    ]);
    expect(answers).toEqual([expect.stringMatching(/RemoteDisconnected|ConnectionReset/), href]);
  });
});

describe('settings', () => {
  const video = {
    source: 'none',
    url: `rtsp://127.0.0.1:1/a?pwd=${SECRET}`,
    user: 'admin',
    password: SECRET,
  };
  const odometry = { url: `ws://me:${SECRET}@127.0.0.1:1` };
  const stored = ({ dataDir }) => JSON.parse(readFileSync(join(dataDir, 'settings.json'), 'utf8'));
  const modeOf = (...path) => statSync(join(...path)).mode & 0o777;
  async function stationWith(patch) {
    const window = await openStation(IDLE);
    await window.ask({ type: 'updateSettings', patch: { ...IDLE, ...patch } });
    return window;
  }

  it('that come back as they were sent keep their secrets, and half an address is refused', async () => {
    const window = await stationWith({ video, secondVideo: video, odometry });
    const before = stored(window);
    const { vehicle, ...shown } = structuredClone(window.state.settings);
    expect([vehicle, shown.video.url]).toEqual(['pro4', 'rtsp://127.0.0.1:1/***']);
    await window.ask({ type: 'updateSettings', patch: shown });
    await expect(
      window.ask({ type: 'updateSettings', patch: { video: { url: 'rtsp://127.0.0.1:2/***' } } }),
    ).rejects.toThrow(/Type the whole address/);
    expect(stored(window)).toEqual(before);
  });

  it('keep a password for another path, and never send it to another host', async () => {
    const window = await stationWith({ video });
    const passwordAt = async (url) => {
      await window.ask({ type: 'updateSettings', patch: { video: { url } } });
      return stored(window).video.password;
    };
    expect([await passwordAt('rtsp://127.0.0.1:1/b'), await passwordAt('rtsp://127.0.0.1:2/b')]).toEqual([
      SECRET,
      '',
    ]);
  });

  it('take no program from a window or a set-up file, but one from the environment', async () => {
    const window = await stationWith({});
    const patch = { video: { ffmpegPath: '/no/such/program' } };
    await expect(window.ask({ type: 'updateSettings', patch })).rejects.toThrow(/cannot choose a program/);
    const setup = JSON.parse(
      readFileSync(join(window.dataDir, await window.ask({ type: 'exportSetup' })), 'utf8'),
    );
    Object.assign(setup.settings.video, patch.video);
    await window.ask({ type: 'importSetup', bytes: Buffer.from(JSON.stringify(setup)) });
    expect(stored(window).video.ffmpegPath).toBe('');
    vi.stubEnv('LEADLINE_FFMPEG', '/no/such/ffmpeg');
    defer(() => vi.unstubAllEnvs());
    const other = await openStation({ ...IDLE, video: { source: 'rtsp', url: 'rtsp://127.0.0.1:1' } });
    expect(await until(() => other.state.video.problem)).toMatch(
      /from \/no\/such\/ffmpeg. Correct LEADLINE_FFMPEG/,
    );
  });

  it('go to another computer with their secrets only on request', async () => {
    const first = await stationWith({ video, odometry });
    const bare = readFileSync(join(first.dataDir, await first.ask({ type: 'exportSetup' })));
    const whole = join(first.dataDir, await first.ask({ type: 'exportSetup', passwords: true }));
    expect([bare.includes(SECRET), modeOf(whole)]).toEqual([false, 0o600]);
    const afterImport = async (own, bytes) => {
      const window = await stationWith(own);
      await window.ask({ type: 'importSetup', bytes });
      return stored(window);
    };
    const elsewhere = { video: { ...video, url: 'rtsp://127.0.0.1:2/b' } };
    expect(await afterImport(elsewhere, readFileSync(whole))).toMatchObject({ video, odometry });
    expect(await afterImport({ video, odometry }, bare)).toMatchObject({ video, odometry });
    expect(await afterImport(elsewhere, bare)).toMatchObject({
      video: { url: 'rtsp://127.0.0.1:1/***', password: '' },
      odometry: { url: 'ws://127.0.0.1:1' },
    });
  });

  it("are the owner's alone, and so are their kept copies", async () => {
    const dataDir = scratchFolder();
    for (const name of ['settings.json', 'settings.old.kept.json']) {
      writeFileSync(join(dataDir, name), '{"video":');
      chmodSync(join(dataDir, name), 0o644);
    }
    await (await openStation(IDLE, { dataDir })).ask({ type: 'updateSettings', patch: { video } });
    expect(readdirSync(dataDir).map((name) => modeOf(dataDir, name))).toEqual([0o600, 0o600, 0o600]);
  });

  it('from the command line do not stay in its arguments', async () => {
    const options = ['--port', '/no/such/port', '--video', video.url, '--data-dir', scratchFolder()];
    const { child, firstLine } = startLeadline(['serve', ...options]);
    await firstLine;
    expect(readFileSync(`/proc/${child.pid}/cmdline`, 'utf8')).not.toContain(SECRET);
  });
});
