import { promisify } from 'node:util';
import { workerData } from 'node:worker_threads';
import { constants, deflateRaw } from 'node:zlib';
import { concatBytes } from '@shared/bytes';
import { isMultibeam, type Heard, type ReadingOf } from '@shared/instruments/kind';
import { KINDS } from '@shared/instruments/kinds';
import { giving } from '@shared/rpc';
import { Lookout } from '@shared/sonar/lookout';
import { placePing } from '@shared/sonar/ping';
import type { PortListener } from '../ports/port';
import { monotonic } from '../system/clock';
import { offer } from '../system/thread';
import { FloodGate } from './flood-gate';
import { InstrumentLink } from './instrument-link';
import type { InstrumentHost, InstrumentReader, InstrumentWorkerData, Traffic } from './messages';
import type { SerialOpener } from './open-instrument';

// One instrument's socket and parser, away from the thread that has the vehicle's port. Whatever arrives, little leaves.

const PACE_MS = 20;
const TRAFFIC_MS = 100;
const HEALTH_MS = 500;
/** In a second. No head sends half as many. */
const MOST_PINGS = 200;
/** Of a multibeam, the monitor gets one ping in this long, or the start of whatever came in its place. */
const SAMPLE = { everyMs: 1000, bytes: 1024 };

const { kind, address, target = '', gauge } = workerData as InstrumentWorkerData;
let { setup } = workerData as InstrumentWorkerData;
let serial: PortListener | undefined;
const host = offer<InstrumentHost>({
  onNews: (news) => link.tell(news),
  onSetup: (given) => (link.wish = (setup = given).wish),
  onSerialData: (bytes) => serial?.data(bytes),
  onSerialClosed: (cause) => serial?.closed(cause),
} satisfies InstrumentReader);

const borrowSerial: SerialOpener = async (path, listener, baud, announcesBaud) => {
  serial = listener;
  await host.openSerial(path, baud, announcesBaud);
  return { write: (bytes) => void host.onSerialWrite.asEvent(bytes), close: () => host.closeSerial() };
};

const gate = new FloodGate(KINDS[kind]);
const link = new InstrumentLink(KINDS[kind], address, borrowSerial, gate, target, gauge);
link.wish = setup?.wish;

/** The newest of each type, in the order that they came. */
const waiting = new Map<Heard['type'], Heard>();
let resting = false;
function pass(): void {
  resting = waiting.size > 0;
  if (!resting) return;
  void host.onHeard.asEvent([...waiting.values()]);
  waiting.clear();
  setTimeout(pass, PACE_MS);
}
const lookout = new Lookout();
let sample = undefined as Uint8Array | undefined;
let pingedAt = -Infinity;
let pingsLately = 0;
let logged = Promise.resolve();
const pack = promisify(deflateRaw);
/** The screen's copy goes before the log's. Speckle hardly repeats, so Huffman codes alone pack it as well as all of Deflate, and far sooner. */
function passPing(reading: ReadingOf<'sonar'>): Heard[] {
  const at = monotonic();
  const { message } = reading.bulk!;
  pingsLately = pingsLately * Math.exp(pingedAt - at) + 1;
  pingedAt = at;
  if (!setup || pingsLately > MOST_PINGS) return [];
  const ping = placePing(reading, setup, null, at);
  const ahead = lookout.see(ping);
  void host.onPing.asEvent(isMultibeam(KINDS[kind]) ? giving(ping, ping.bytes.buffer) : ping);
  sample = message;
  // On another thread, and a copy, or the whole of Node's pooled buffer would be cloned with it.
  const packedWith = setup;
  const packing = pack(message, { strategy: constants.Z_HUFFMAN_ONLY, chunkSize: message.length + 1024 });
  // Pings are packed side by side, and must reach the log in the order in which they came.
  logged = logged.then(async () => {
    const bytes = new Uint8Array(await packing);
    void host.onPackedPing.asEvent(giving({ setup: packedWith, bytes, at }, bytes.buffer));
  });
  return ahead ? [ahead] : [];
}

link.on('heard', (heard) => {
  for (const each of heard.flatMap((one) => (one.type === 'sonar' ? passPing(one) : [one]))) {
    waiting.delete(each.type);
    if (each.type !== 'condition') waiting.set(each.type, each);
  }
  if (!resting) pass();
});

let traffic: Traffic[] = [];
link.on('bytes', (direction, bytes) => {
  if (direction === 'received' && isMultibeam(KINDS[kind]))
    return void (sample ??= new Uint8Array(bytes.subarray(0, SAMPLE.bytes)));
  const last = traffic.at(-1);
  const at = monotonic();
  if (last?.direction === direction && at - last.at < PACE_MS / 1000)
    last.bytes = concatBytes([last.bytes, bytes]);
  // A copy, or the whole of Node's pooled buffer would be cloned with it.
  else traffic.push({ direction, bytes: new Uint8Array(bytes), at });
});
setInterval(() => {
  if (traffic.length > 0) void host.onTraffic.asEvent(traffic);
  traffic = [];
}, TRAFFIC_MS);
setInterval(() => void host.onHealth.asEvent(link.health), HEALTH_MS);
if (isMultibeam(KINDS[kind]))
  setInterval(() => {
    if (sample) traffic.push({ direction: 'received', bytes: sample, at: monotonic() });
    sample = undefined;
  }, SAMPLE.everyMs);
