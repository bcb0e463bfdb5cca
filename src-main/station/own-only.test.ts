// @module-tag slow
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import Papa from 'papaparse';
import { afterEach, expect, it } from 'vitest';
import { pdfText } from '../../e2e/support/jobs';
import { meanColour, pixelsAt } from '../../e2e/support/media';
import { cleanUp, defer, sleep, until } from '../../e2e/support/processes';
import { JPEG } from '../../e2e/support/records';
import { onPort, openStation } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { Random } from '@shared/maths/random';
import { DiveReader } from '../log/reader';
import { listen } from '../system/network';

afterEach(cleanUp);

// Each client's piles are of its own colour, red or blue, and each pile has its own share of green.
const CLIENTS = [
  { word: 'Alder', channel: 0 },
  { word: 'Birch', channel: 2 },
];
const GREENS = [0, 60, 120];
const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args, '-'], { maxBuffer: 1e8 });
const jpegOf = (colour) =>
  ffmpeg(
    '-f',
    'lavfi',
    '-i',
    `color=0x${Buffer.from(colour).toString('hex')}:s=320x180`,
    '-frames:v',
    '1',
    '-f',
    'mjpeg',
  );
const OPEN_WATER = jpegOf([0, 0, 0]);
const PILES = CLIENTS.map(({ channel }) => GREENS.map((green) => jpegOf([0, green, 0].with(channel, 220))));

async function camera() {
  const view = { picture: OPEN_WATER, url: '' };
  const server = createServer((_, response) => {
    response.writeHead(200, { 'Content-Type': 'multipart/x-mixed-replace; boundary=frame' });
    const head = () =>
      `--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${view.picture.length}\r\n\r\n`;
    const timer = setInterval(
      () => response.write(Buffer.concat([Buffer.from(head()), view.picture, Buffer.from('\r\n')])),
      40,
    );
    response.on('close', () => clearInterval(timer));
  });
  defer(() => server.close().closeAllConnections());
  return Object.assign(view, { url: `http://127.0.0.1:${await listen(server)}/` });
}

async function wordsIn(path) {
  if (path.endsWith('.pdf')) return pdfText(path);
  const bytes = readFileSync(path);
  return (path.endsWith('.xlsx') ? Buffer.concat(Object.values(unzipSync(bytes))) : bytes).toString('latin1');
}

it.each([1, 2])(
  'hands each client only their own, and names true times in the video (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const view = await camera();
    const window = await openStation(
      onPort((await tappedSimulator()).port, { video: { source: 'rtsp', url: view.url } }),
    );
    const { ask } = window;
    await until(() => window.state.dive && window.state.video.phase === 'live');
    const jobs = [];
    for (const { word } of CLIENTS) {
      const job = await ask({ type: 'createJob', title: `${word} pier` });
      await ask({ type: 'changeJob', id: job, change: { client: `Port of ${word}` } });
      await ask({
        type: 'importParts',
        job,
        bytes: Buffer.from(GREENS.map((_, i) => `${word} ${i}`).join('\n')),
      });
      jobs.push(job);
    }
    /** Once it is on the screen, as for a pilot. */
    const look = async (picture) => {
      const from = window.frames.length;
      view.picture = picture;
      await Promise.all([sleep(1300), until(() => window.frames.length > from + 30)]);
    };
    const stillOf = (word) => Buffer.concat([JPEG, Buffer.from(word)]);
    let lastStill;
    for (let visit = 0; visit < 4; visit++) {
      const client = visit % 2;
      const { word } = CLIENTS[client];
      await look(OPEN_WATER);
      await ask({ type: 'chooseJob', job: jobs[client] });
      if (lastStill)
        await ask({ type: 'saveStill', bytes: stillOf(CLIENTS[1 - client].word), copyOf: lastStill });
      for (const pile of [0, 1]) {
        // It is left running as the job changes, on most visits.
        if (random.chance(0.7)) await ask({ type: 'record', on: pile === 1 || random.chance(0.5) });
        await ask({ type: 'stepPart', by: 1 });
        await look(OPEN_WATER);
        await look(PILES[client][pile]);
        const omitted = pile === 1 && visit > 1;
        const secret = omitted ? 'Withheld' : word;
        const { finding } = await ask({ type: 'mark', note: `${secret} note` });
        await ask({ type: 'addPicture', finding, kind: 'still', bytes: stillOf(secret) });
        await ask({ type: 'editFinding', id: finding, change: { omitted } });
        if (random.chance(0.5))
          await ask({ type: 'typeReading', measurement: { name: word, unit: '', value: 1 } });
        lastStill = (await ask({ type: 'saveStill', bytes: stillOf(word) })).split('/')[1];
        await sleep(600);
      }
    }
    await ask({ type: 'record', on: false });

    for (const [client, { word, channel }] of CLIENTS.entries()) {
      const other = CLIENTS[1 - client];
      const folder = join(window.dataDir, await ask({ type: 'handOver', job: jobs[client] }));
      const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
      for (const path of paths.filter((each) => statSync(each).isFile())) {
        expect((await wordsIn(path)).match(new RegExp(`${other.word}|Withheld`))?.[0], path).toBeUndefined();
        if (!path.endsWith('.mp4')) continue;
        const frames = ffmpeg(
          '-i',
          path,
          '-vf',
          'crop=16:16,scale=1:1',
          '-pix_fmt',
          'rgb24',
          '-f',
          'rawvideo',
        );
        expect(Math.max(...frames.filter((_, i) => i % 3 === other.channel)), path).toBeLessThan(60);
      }
      const { data: rows } = Papa.parse(readFileSync(join(folder, 'findings.csv'), 'utf8').trim(), {
        header: true,
      });
      const report = await pdfText(join(folder, 'report.pdf'));
      expect(rows).toHaveLength(3);
      for (const { part, number, video, video_time: time } of rows) {
        const colour = meanColour(
          pixelsAt(join(folder, video), Number(time.split(':')[1]) + 0.01, 'crop=16:16'),
        );
        expect([colour[channel] > 150, Math.round(colour[1] / GREENS[1])], `${video} at ${time}`).toEqual([
          true,
          Number(part.at(-1)),
        ]);
        expect(report).toContain(`${video} at ${time}`);
        const chapters = execFileSync('ffprobe', [
          '-v',
          'error',
          '-show_chapters',
          join(folder, video),
        ]).toString();
        expect(chapters).toMatch(new RegExp(`title=${part}\\n[^]*title=${number}\\. ${part}`));
      }
      // A pack takes the logs as they are.
      for (const { id } of (await ask({ type: 'listDives' })).filter(({ inJob }) => inJob === jobs[client])) {
        const log = new DiveReader(join(window.dataDir, 'dives', `${id}.mcap`));
        const text = Array.from(log.messages(), ({ data }) => Buffer.from(data).toString('latin1')).join();
        log.close();
        expect([text.includes(word), text.includes(other.word)], id).toEqual([true, false]);
      }
    }
  },
  300_000,
);
