import { access, constants, mkdir } from 'node:fs/promises';
import { BlockList, isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '@shared/contract/settings';
import type { Check } from '@shared/contract/state';
import { messageOf, UserError } from '@shared/errors';
import { parseStreamAddress } from '@shared/video/stream-address';
import type { CameraChoice } from '../equipment/equipment';
import { isRosbridge } from '../ports/open-port';
import { listSerialPorts } from '../ports/serial-port';
import { openTcp } from '../ports/tcp-port';
import { causeOf, freeBytes } from '../system/files';
import { parseEndpoint, withoutCredentials, type Endpoint } from '../system/network';
import { findFfmpeg, type Ffmpeg } from '../system/ffmpeg';

/** An exchange is 5.6 ms on the wire. An FTDI adapter's default latency timer adds up to 16 ms. */
const SLOW_ROUND_TRIP_MS = 14;
/** A fine timer fires about 1 ms after it is set for 1 ms. Windows' coarse one takes 15.6 ms. */
const COARSE_TIMER_MS = 8;
const LOW_DISK_BYTES = 2e9;

/** `finding` returns its words, or throws what is wrong. */
const check = (label: string, finding: () => Promise<string>): Promise<Check> =>
  finding().then(
    (detail) => ({ label, ok: true, detail }),
    (error: unknown) => ({ label, ok: false, detail: withoutCredentials(messageOf(error)) }),
  );

export function judgeRoundTrip(milliseconds: number): string {
  const finding = `Round trip ${milliseconds.toFixed(1)} ms.`;
  if (milliseconds <= SLOW_ROUND_TRIP_MS) return finding;
  throw new UserError(
    `${finding} That is slow. Set the USB adapter's latency timer to 1 ms: on Windows in Device Manager, under the port's advanced settings; on Linux in /sys/bus/usb-serial/devices.`,
  );
}

export function judgeTimer(milliseconds: number): string {
  const finding = `A 1 ms timer takes ${milliseconds.toFixed(1)} ms.`;
  if (milliseconds <= COARSE_TIMER_MS) return finding;
  throw new UserError(
    `${finding} The loop keeps its rate, but a stick may wait that long. Turn off Battery saver, choose the Best performance power mode, and turn off Efficiency mode for Leadline in Task Manager.`,
  );
}

/** The median, so that a busy moment is not taken for a coarse timer. */
async function timerGrain(): Promise<number> {
  const waits = [];
  while (waits.length < 15) {
    const from = performance.now();
    await sleep(1);
    waits.push(performance.now() - from);
  }
  return waits.sort((a, b) => a - b)[7]!;
}

function judgeFfmpeg({ version, path, outdated }: Ffmpeg): string {
  const finding = `Version ${version}, at ${path}.`;
  if (!outdated) return finding;
  throw new UserError(
    `${finding} That is too old to face a network. Install ffmpeg 5 or later (on Windows: winget install Gyan.FFmpeg), or set LEADLINE_FFMPEG to a newer one's path.`,
  );
}

/** Looks only at this computer's own addresses. */
export function isOnLocalSubnet(host: string, interfaces = networkInterfaces()): boolean {
  const subnets = new BlockList();
  for (const { family, address, cidr } of Object.values(interfaces).flatMap((addresses) => addresses ?? [])) {
    if (family === 'IPv4' && cidr) subnets.addSubnet(address, Number(cidr.split('/')[1]));
  }
  return subnets.check(host);
}

async function reach(endpoint: Endpoint): Promise<string> {
  if (isIPv4(endpoint.host) && !isOnLocalSubnet(endpoint.host)) {
    throw new UserError(
      `This computer has no address on the subnet of ${endpoint.host}. Give its Ethernet port a free address there.`,
    );
  }
  await (await openTcp(endpoint, { data: () => {}, closed: () => {} })).close();
  return `${endpoint.host} answers on port ${endpoint.port}.`;
}

const endpointOf = ({ hostname, port }: URL, defaultPort: number): Endpoint => ({
  host: hostname.replace(/^\[|\]$/g, ''),
  port: Number(port) || defaultPort,
});

/** How the equipment is reached. A console that holds the ports answers from what it has, so that none is opened twice. */
export interface Witnesses {
  roundTripMs(): number | Promise<number>;
  camera(): Promise<CameraChoice>;
  instruments(): Promise<Check[]>;
}

async function checkCamera(witnesses: Witnesses): Promise<Check[]> {
  const choice = witnesses.camera();
  const { camera, source, second } = await choice.catch((): CameraChoice => ({}));
  const failure = await check('Camera', () => choice.then(() => ''));
  if (!failure.ok) return [failure];
  const streams = Object.entries({ 'Video stream': source, 'Second camera': second }).flatMap(
    ([label, each]) =>
      each?.kind === 'stream' && ![camera?.video, camera?.fullVideo].includes(each.url)
        ? [{ label, url: each.url }]
        : [],
  );
  const tryStream = async (url: string) => {
    const { scheme, host, port } = parseStreamAddress(url);
    return scheme === 'udp'
      ? `The camera must send to port ${port} of this computer.`
      : reach({ host, port });
  };
  return Promise.all([
    ...(camera ? [check('Camera', async () => reach(parseEndpoint(camera.control)))] : []),
    ...streams.map(({ label, url }) => check(label, () => tryStream(url))),
  ]);
}

/** Checks this computer, and only the equipment that the user has chosen. */
export async function examine(
  { connection, video }: Settings,
  dataDir: string,
  witnesses: Witnesses,
): Promise<Check[]> {
  const { port } = connection;
  const link = async () =>
    isRosbridge(port) ? reach(endpointOf(new URL(port), 80)) : judgeRoundTrip(await witnesses.roundTripMs());
  // Alone, before the other checks start programs.
  const timer = await check('Timer', () => timerGrain().then(judgeTimer));
  const checks = await Promise.all([
    check('ffmpeg', () => findFfmpeg(video.ffmpegPath).then(judgeFfmpeg)),
    check('Serial ports', () =>
      listSerialPorts().then(
        (ports) =>
          ports
            .slice(0, 8)
            .map(({ path }) => path)
            .join(', ') || 'None found. Plug in the adapter to fly a vehicle.',
        // Not being able to list them matters little: a port can be typed.
        (error: unknown) =>
          messageOf(error).includes('driver') ? Promise.reject(error as Error) : messageOf(error),
      ),
    ),
    ...(connection.kind === 'vehicle' ? [check('Vehicle link', link)] : []),
    checkCamera(witnesses),
    witnesses.instruments(),
    check('Disk', async () => {
      await mkdir(dataDir, { recursive: true })
        .then(() => access(dataDir, constants.W_OK))
        .catch((error: unknown) =>
          Promise.reject(new UserError(`Cannot write to ${dataDir}: ${causeOf(error)}.`)),
        );
      const free = await freeBytes(dataDir);
      const finding = `${(free / 1e9).toFixed(1)} GB free in ${dataDir}.`;
      if (free < LOW_DISK_BYTES) throw new UserError(`${finding} Delete old dives or recordings.`);
      return finding;
    }),
  ]);
  return [...checks.flat(), timer];
}
