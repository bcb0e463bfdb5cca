import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { UserError } from '../../src-shared/errors';
import { LineSplitter } from '../../src-shared/instruments/lines';
import { OdometryReader, toOdometry } from '../../src-shared/navigation/odometry';
import { readRowe } from '../../src-shared/navigation/rowe';
import { askingBytes, isReading } from '../../src-shared/instruments/kind';
import { KIND_NAMES, KINDS } from '../../src-shared/instruments/kinds';
import { nmeaChecksum } from '../../src-shared/protocol/nmea';
import { SimulatedVehicle } from '../../src-main/simulator/vehicle/simulated-vehicle';
import { QUAY_EAST } from '../../src-main/simulator/world/world';
import { captureBytes } from '../../src-shared/protocol/capture';
import { describePacket } from '../../src-shared/protocol/describe';
import { encodePacket } from '../../src-shared/protocol/packet';
import { PacketParser } from '../../src-shared/protocol/parser';
import { nalUnits } from '../../src-shared/video/nal-units';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { codecName, FlvParser } from '../../src-main/media/video/flv';
import { FrameCloser } from '../../src-main/media/video/frame-closer';
import { interleave, RtspSplitter } from '../../src-main/media/video/rtsp-stream';
import { Lookout } from '../../src-shared/sonar/lookout';
import { SonarPicture } from '../../src-shared/sonar/picture';
import { placePing } from '../../src-shared/sonar/ping';
import { oculusPing } from '../support/sonar';
import { builtIn } from '../support/vehicles';
import { tap } from '../support/wire';
import { inChunks, mutate, unlessRefused } from './mutate';

const parse = (chunks) => {
  const parser = new PacketParser();
  return [...chunks.flatMap((chunk) => parser.push(chunk)), ...parser.flush()];
};

/** A simulated dive whose replies pass through `alter` on their way to the console. */
function diveWith(vehicle, alter) {
  const dive = new Lockstep(vehicle, { depth: 3 });
  const receive = dive.flight.receive.bind(dive.flight);
  dive.flight.receive = (bytes, now) => receive(alter(bytes), now);
  return dive;
}

function bus() {
  const traffic = ['pro4', 'defender'].map((id) => {
    const heard = [];
    const dive = diveWith(builtIn(id), (bytes) => (heard.push(bytes), bytes));
    dive.onWire = (bytes) => heard.push(bytes);
    dive.run(0.3);
    return Buffer.concat(heard);
  });
  const words = ['\xfa\xaf', '\xfd\xdf', '\xf5\x5f', '\xf0\x0f', '\xfd\xdf\x01\x05\x00\xff\xd9\xff\xff\x00'];
  return async (random) => {
    const sample = random.pick(traffic);
    const bytes = mutate(sample, random, words);
    const packets = parse([bytes]);
    assert.deepEqual(parse(inChunks(bytes, random)), packets);
    packets.forEach(describePacket);
    const text = `# capture\n${sample.toString('hex').replace(/.{32}/g, '$&\n')}`;
    await unlessRefused(UserError, () => captureBytes(mutate(Buffer.from(text), random, ['#', '0x', '\n'])));
    return packets.length > 0;
  };
}

/** Past the checksums: replies that are well formed and say anything, while armed with holds on. */
function replies() {
  const vehicles = ['pro4', 'defender'].map((id) => builtIn(id));
  return (random) => {
    let share = 0;
    const dive = diveWith(random.pick(vehicles), (bytes) => {
      if (!random.chance(share)) return bytes;
      const [packet] = parse([bytes]);
      const payload = mutate(packet.payload, random, undefined, ['flip', 'edge', 'noise', 'cut']);
      const header = random.chance(0.2) && {
        [random.pick(['id', 'flags', 'address'])]: Math.floor(random.uniform(0, 256)),
      };
      return encodePacket({ ...packet, ...header, payload });
    });
    const wire = tap(dive);
    const { flight } = dive.arm();
    dive.command({
      type: 'setMode',
      mode: random.pick(flight.status(dive.now).modes.filter(({ unavailable }) => !unavailable)).name,
    });
    share = random.pick([0.05, 0.3, 1]);
    dive.run(1, () => void JSON.stringify(flight.status(dive.now)));
    share = 0;
    dive.run(1);
    assert(wire.commands.every(({ thrust }) => thrust.every((value) => Math.abs(value) <= 100)));
    assert(
      Object.values(dive.flight.controller.state).every(({ value, rate }) => Number.isFinite(value + rate)),
    );
    return flight.armed;
  };
}

const clip = () =>
  execFileSync(
    'ffmpeg',
    '-v error -f lavfi -i testsrc2=s=64x48:r=25:d=1.2 -c:v libx264 -tune zerolatency -threads 1 -g 10 -f flv -'.split(
      ' ',
    ),
  );

function flv() {
  const sample = clip();
  const read = (chunks) =>
    unlessRefused(RangeError, () => {
      const parser = new FlvParser();
      return chunks
        .flatMap((chunk) => parser.push(chunk))
        .map((tag) => (tag.kind === 'config' ? codecName(tag) : tag));
    });
  return async (random) => {
    const bytes = mutate(sample, random, [
      '\x09',
      '\x90hvc1',
      '\x09\0\0\x06\0\0\0\0\0\0\0\x90hvc1\x01\0\0\0\0',
    ]);
    const tags = await read([bytes]);
    assert.deepEqual(await read(inChunks(bytes, random)), tags);
    return tags?.length > 0;
  };
}

function rtsp() {
  const sdp = 'm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n';
  const packets = new FlvParser()
    .push(clip())
    .slice(1)
    .flatMap(({ data }, frame) =>
      nalUnits(data).map((unit, i, all) => ({ frame, unit, last: i === all.length - 1 })),
    )
    .map(({ frame, unit, last }, sequence) => {
      const header = Buffer.of(0x80, last ? 0xe0 : 0x60, 0, sequence, ...Array(8).fill(0));
      header.writeUInt32BE(3600 * frame, 4);
      return Buffer.concat([header, unit]);
    });
  const greeting = Buffer.from(
    `RTSP/1.0 200 OK\r\nTransport: RTP/AVP/TCP;interleaved=0-1\r\nContent-Length: ${sdp.length}\r\n\r\n${sdp}`,
  );
  const words = [
    '$\0',
    '\r\n',
    '\r\n\r\n',
    ' ',
    '\t',
    'Content-Length:',
    'Transport:',
    `\r\nTransport: a${' '.repeat(50_000)}b`,
    'm=video',
    '\x18',
    '\x1c',
  ];
  const relay = (chunks) =>
    unlessRefused(RangeError, () => {
      const splitter = new RtspSplitter();
      const closer = new FrameCloser();
      const units = chunks.flatMap((chunk) => splitter.push(chunk));
      const passed = units.map((unit) => closer.pass(unit));
      return { bytes: Buffer.concat(passed.flat()), closed: passed.some(({ length }) => length > 1) };
    });
  return async (random) => {
    const damaged = (bytes, share) => (random.chance(share) ? mutate(bytes, random, words) : bytes);
    const data = packets.map((packet) => interleave(0, damaged(packet, 0.05).subarray(0, 0xffff)));
    const bytes = damaged(Buffer.concat([damaged(greeting, 0.4), ...data]), 0.3);
    const inPieces = await relay(inChunks(bytes, random));
    const whole = await relay([bytes]);
    assert.deepEqual(inPieces, whole);
    return whole?.closed;
  };
}

/** NMEA from a Rowe DVL, and ROS odometry. */
function navigation() {
  const { ros } = builtIn('defender');
  const still = [0.1, 0.2, 0.3];
  const odometry = JSON.stringify(
    toOdometry({ attitude: still, position: [1, 2], depth: 3, velocity: still, rates: still }, 7),
  );
  const words = ['$', '*', ',', '\r\n', ' ', '[', '{"a":', '"__proto__":{},', '-99999'];
  const readOdometry = (text) =>
    unlessRefused(SyntaxError, () => new OdometryReader(ros, 'auto').read(JSON.parse(text)));
  return async (random) => {
    const damaged = (text) => mutate(Buffer.from(text), random, words);
    const body = damaged('PRTI01,1200,7,1450,100,-200,30,2500,0,0,0,0,0000').toString();
    const stream = Buffer.concat([
      damaged(`$${body}*${nmeaChecksum(body)}\r\n`),
      Buffer.from(`\n$${body}*${nmeaChecksum(body)}\r\n`),
    ]);
    const splitter = new LineSplitter();
    const lines = inChunks(stream, random)
      .flatMap((chunk) => splitter.push(chunk))
      .filter(Boolean);
    const reports = [...lines.map(readRowe), await readOdometry(damaged(odometry).toString())].filter(
      (reading) => typeof reading === 'object',
    );
    for (const report of reports) {
      assert(
        Object.values(report)
          .flat()
          .every((value) => value === undefined || Number.isFinite(value)),
      );
      assert(Math.hypot(...report.velocity) < 6.01 && !(report.altitude > 1000));
    }
    return reports.length > 0;
  };
}

const WISH = { rangeM: 5, gain: 0.5, sectorDeg: 90, centreDeg: 0, highFrequency: false, salinityPpt: 35 };

/** Every kind in the table, on a few seconds of what its twin says. */
function instrument(kind) {
  const said = [];
  const head = KINDS[kind].createParser();
  const vehicle = new SimulatedVehicle(builtIn('pro4'), {
    instruments: { [kind]: (bytes) => (said.push(bytes), head.push(bytes)) },
  });
  // A gauge reads only what it touches.
  if (kind === 'cygnus') {
    vehicle.hull.dynamics.position.splice(0, 2, 1.75, QUAY_EAST + 0.2);
    vehicle.hull.dynamics.attitude[2] = -Math.PI / 2;
  }
  for (let tenth = 1; tenth <= (KINDS[kind].gives.includes('altitude') ? 10 : 60); tenth++) {
    vehicle.advance(tenth / 10);
    const news = KINDS[kind].tell?.({ depthM: 1, waterTempC: 9 });
    for (const bytes of [news, askingBytes(KINDS[kind]), head.prompt?.(WISH, tenth / 10)])
      if (bytes) vehicle.writeInstrument(kind, bytes);
  }
  // A twin's multibeam ping is nearly all samples, where damage shows nothing.
  if (kind === 'oculus')
    said.splice(
      0,
      Infinity,
      ...[{}, { version: 2, wide: true, gains: true }, {}].map((form) => oculusPing({ ...form, image: 220 })),
    );
  return (random) => {
    const stream = mutate(Buffer.concat(said), random, [
      'BR',
      '$',
      '*',
      '\r\n',
      '{"a":',
      '"__proto__":{},',
      '-',
      'e9',
    ]);
    const [inPieces, whole] = [inChunks(stream, random), [stream]].map((chunks) => {
      const parser = KINDS[kind].createParser();
      return [...chunks.flatMap((chunk) => parser.push(chunk)), ...parser.end()].filter(isReading);
    });
    assert.deepEqual(inPieces, whole);
    for (const ping of whole.filter(({ type }) => type === 'sonar').slice(0, 3)) {
      assert(ping.bulk.echo.length === ping.samples * ping.bearingsDeg.length && ping.rangeM > 0);
      const placed = placePing(ping, { wish: WISH, yawDeg: 0, upsideDown: false }, 0, 0);
      const picture = new SonarPicture();
      picture.add(placed);
      picture.draw(new Int32Array(64), 8, 8, { palette: 'grey', factor: 1 });
      assert(!(new Lookout().see(placed)?.wallM < 0));
    }
    for (const { type, bulk, bearingsDeg = [], ...values } of whole)
      assert(
        KINDS[kind].gives.includes(type) &&
          (type === 'sonar') === (bulk !== undefined) &&
          bearingsDeg.every((bearing) => Math.abs(bearing) <= 180) &&
          Object.values(values).every((value) => typeof value === 'string' || Number.isFinite(value)) &&
          !(Math.abs(values.latitudeDeg) > 90 || Math.abs(values.longitudeDeg) > 180 || values.rangeM < 0) &&
          !(values.altitudeM <= 0),
      );
    return whole.length > 0;
  };
}

export const DEVICE_TARGETS = {
  ...{ bus, replies, flv, rtsp, navigation },
  ...Object.fromEntries(KIND_NAMES.map((kind) => [kind, () => instrument(kind)])),
};
