import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { defer, scratchFolder, sleep, start, until } from './processes';

// Cameras of every ordinary kind, from programs that share nothing with ours. Each shows one colour.

export const COLOUR = [0xc8, 0x64, 0x32];
/** A moving ball in a corner keeps the encoder at work. */
const picture = (rate = 25) =>
  `videotestsrc is-live=true pattern=ball background-color=0xffc86432 foreground-color=0xffffffff ! video/x-raw,format=I420,width=640,height=360,framerate=${rate}/1`;
const H264 = (keyframes = 25) => `x264enc tune=zerolatency speed-preset=ultrafast key-int-max=${keyframes}`;
const TONE = 'audiotestsrc is-live=true freq=440 ! audio/x-raw,rate=8000,channels=1 ! alawenc ! rtppcmapay';
export const AWKWARD_LOGIN = ['pi lot', 'p#a/s@s:w?r%d+ é\\"'];

/** The oldest that Leadline will run, the one on PATH, and conda-forge's newest where that could be had. */
export const FFMPEGS = {
  oldest: resolve(`node_modules/@ffmpeg-installer/linux-${process.arch}/ffmpeg`),
  usual: 'ffmpeg',
  newest: process.env.LEADLINE_NEW_FFMPEG,
};

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => void server.close());
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listening(server);
  await new Promise((closed) => server.close(closed));
  return port;
}

export async function gstreamer(pipeline, options = {}) {
  const server = start('/usr/bin/python3', [
    'e2e/support/rtsp-server.py',
    '0',
    `( ${pipeline} )`,
    JSON.stringify(options),
  ]);
  return { url: `rtsp://127.0.0.1:${await server.firstLine}/test` };
}

async function mediaMtx(...encoder) {
  const port = await freePort();
  const settings = join(scratchFolder(), 'mediamtx.yml');
  const off = ['rtmp', 'hls', 'webrtc', 'srt', 'api', 'metrics', 'pprof', 'playback'].map(
    (name) => `${name}: false`,
  );
  writeFileSync(
    settings,
    [`rtspAddress: 127.0.0.1:${port}`, 'rtspTransports: [tcp]', ...off, 'paths: { all_others: }'].join('\n'),
  );
  const server = start(process.env.LEADLINE_MEDIAMTX, [settings], { cwd: scratchFolder() });
  let said = '';
  server.child.stdout.on('data', (text) => (said += text));
  await until(() => said.includes('[RTSP]'));
  const url = `rtsp://127.0.0.1:${port}/test`;
  start('ffmpeg', [
    '-v',
    'error',
    '-re',
    '-f',
    'lavfi',
    '-i',
    'color=0xc86432:640x360:25',
    '-g',
    '25',
    ...encoder,
    '-rtsp_transport',
    'tcp',
    '-f',
    'rtsp',
    url,
  ]);
  await until(() => /publishing|is available/.test(said));
  return { url };
}

/** In front of a camera, and holds back its answer to DESCRIBE. */
async function slowToAnswer({ url }, seconds) {
  const port = await listening(
    createServer((player) => {
      const camera = connect(Number(new URL(url).port), '127.0.0.1');
      for (const socket of [player, camera])
        socket.on('error', () => {}).on('close', () => (player.destroy(), camera.destroy()));
      camera.pipe(player);
      player.on('data', async (bytes) => {
        if (bytes.includes('DESCRIBE')) await sleep(1000 * seconds);
        camera.write(bytes);
      });
    }),
  );
  return { url: `rtsp://127.0.0.1:${port}/test` };
}

async function mjpeg(login?) {
  const jpeg = execFileSync('ffmpeg', [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    'color=0xc86432:642x362,crop=641:361:exact=1',
    '-frames:v',
    '1',
    '-pix_fmt',
    'yuvj444p',
    '-f',
    'mjpeg',
    '-',
  ]);
  const server = createHttpServer(({ url, headers }, response) => {
    if (login && headers.authorization !== `Basic ${Buffer.from(login.join(':')).toString('base64')}`)
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="camera"' }).end();
    if (url === '/')
      return response
        .writeHead(200, { 'Content-Type': 'text/html' })
        .end('<html><body>A camera</body></html>');
    if (url !== '/video') return response.writeHead(404).end();
    response.writeHead(200, { 'Content-Type': 'multipart/x-mixed-replace; boundary=frame' });
    const head = `--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`;
    const timer = setInterval(
      () => response.write(Buffer.concat([Buffer.from(head), jpeg, Buffer.from('\r\n')])),
      66,
    );
    response.on('close', () => clearInterval(timer));
  });
  defer(() => server.closeAllConnections());
  return { url: `http://127.0.0.1:${await listening(server)}/video` };
}

const [user, password] = AWKWARD_LOGIN;
const plain = (options?, rate?, keyframes?) =>
  gstreamer(`${picture(rate)} ! ${H264(keyframes)} ! rtph264pay name=pay0 pt=96`, options);

/** Each resolves with its video settings. */
export const CAMERAS = {
  'H.264': () => plain(),
  'B-frames': () =>
    gstreamer(
      `${picture()} ! x264enc bframes=2 b-adapt=false rc-lookahead=0 speed-preset=veryfast key-int-max=25 ! video/x-h264,profile=high ! rtph264pay name=pay0 pt=96`,
    ),
  'RTSP over UDP only': () => plain({ udpOnly: true }),
  'an answer after 7 s': async () => slowToAnswer(await plain(), 7),
  'an awkward password in its own field': async () => ({
    ...(await plain({ login: AWKWARD_LOGIN, digest: true })),
    user,
    password,
  }),
  'an awkward password in the address': async () => ({
    url: (await plain({ login: AWKWARD_LOGIN })).url.replace('//', `//${user}:${password}@`),
  }),
  async 'RTP on a UDP port'() {
    const port = await freePort();
    start('/usr/bin/python3', [
      'e2e/support/gst-launch.py',
      `${picture()} ! ${H264()} ! rtph264pay config-interval=1 pt=97 ! udpsink host=127.0.0.1 port=${port}`,
    ]);
    return { url: `udp://127.0.0.1:${port}` };
  },
  'MJPEG over HTTP': async () => ({ ...(await mjpeg(AWKWARD_LOGIN)), user, password }),
  'sound as the first stream': () =>
    gstreamer(`${TONE} name=pay0 ${picture()} ! ${H264()} ! rtph264pay name=pay1 pt=96`),
  'one frame a second': () => plain({}, 1, 2),
  // Its keyframes are far apart, so that it is joined between two.
  'MPEG-4 from MediaMTX': () => mediaMtx('-c:v', 'mpeg4', '-q:v', '3', '-g', '75'),
  'B-frames from MediaMTX': () =>
    mediaMtx('-c:v', 'libx264', '-preset', 'veryfast', '-bf', '2', '-x264-params', 'b-adapt=0'),
};

export { listening, mjpeg };
