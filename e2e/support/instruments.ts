import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { SerialPort } from 'serialport';
import { defer, serialPair } from './processes';
import { sharedData } from './shared-data';

/** A frame of the Ping protocol, built from its published layout and not by our own encoder. */
export function pingFrame(id, payload) {
  const frame = Buffer.alloc(10 + payload.length);
  frame.write('BR');
  frame.writeUInt16LE(payload.length, 2);
  frame.writeUInt16LE(id, 4);
  frame.set(payload, 8);
  frame.writeUInt16LE(frame.reduce((total, byte) => total + byte) & 0xffff, 8 + payload.length);
  return frame;
}

export function ping1dDistance(millimetres, confidence = 100, id = 1211) {
  const payload = Buffer.alloc({ 1211: 5, 1212: 24, 1300: 226 }[id]);
  payload.writeUInt32LE(millimetres);
  payload[4] = confidence;
  if (id === 1300) payload.writeUInt16LE(200, 24);
  return pingFrame(id, payload);
}

export const dvlLine = (change = {}) =>
  `${JSON.stringify({ vx: 0, vy: 0, vz: 0, fom: 0.002, altitude: 2.5, velocity_valid: true, ...change })}\n`;

/** A real Ping1D's 42 minutes at sea, as seconds, millimetres and confidence. */
export function ping1dRecord() {
  const rows = readFileSync(sharedData('altimeter', 'ping1d.csv'), 'utf8').trim().split('\n').slice(1);
  return rows
    .map((row) => row.split(','))
    .map(([time, millimetres, confidence]) => ({
      time: Date.parse(`${time.replace(' ', 'T')}Z`) / 1000,
      millimetres: Number(millimetres),
      confidence: Number(confidence),
    }));
}

/**
 * A stand-in for an instrument, on each transport. `device.answer(bytes)` gives its reply to what it is sent,
 * and `device.send(bytes)` speaks unasked.
 */
export const DEVICES = {
  async tcp(answer = () => {}, port = 0) {
    const sockets = new Set();
    const server = createServer((socket) => {
      device.connections++;
      sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
      socket.on('data', (bytes) => device.send(answer(bytes)));
    });
    await once(server.listen(port, '127.0.0.1'), 'listening');
    const device = {
      sockets,
      connections: 0,
      port: server.address().port,
      address: `tcp://127.0.0.1:${server.address().port}`,
      send: (bytes) => bytes && sockets.forEach((socket) => socket.write(bytes)),
      stop: () => (server.close(), sockets.forEach((socket) => socket.destroy())),
    };
    defer(device.stop);
    return device;
  },

  async udp(answer = () => {}) {
    const socket = createSocket('udp4');
    let caller;
    const send = (bytes) => bytes && caller && socket.send(bytes, caller.port, caller.address);
    socket.on('message', (bytes, from) => ((caller = from), send(answer(bytes))));
    await once(socket.bind(0, '127.0.0.1'), 'listening');
    defer(() => socket.close());
    return { address: `udp://127.0.0.1:${socket.address().port}`, send };
  },

  async http(answer) {
    const server = createHttpServer(({ url }, response) =>
      url === '/now' ? response.end(answer(Buffer.of())) : response.writeHead(404).end(),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    defer(() => server.close().closeAllConnections());
    return { address: `http://127.0.0.1:${server.address().port}/now` };
  },

  async serial(answer = () => {}, folder?) {
    const { near, far, ...pair } = await serialPair(folder);
    const port = new SerialPort({ path: far, baudRate: 115_200 }).on('error', () => {});
    const send = (bytes) => bytes && port.isOpen && port.write(bytes);
    await once(
      port.on('data', (bytes) => send(answer(bytes))),
      'open',
    );
    defer(() => new Promise((closed) => port.close(closed)));
    return { ...pair, address: near, port, send };
  },
};
