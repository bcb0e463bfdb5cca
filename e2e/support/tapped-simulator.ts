import { connect, createServer } from 'node:net';
import { defer, startSimulator } from './processes';
import { Wire } from './wire';

/** `leadline sim` behind a serial server of our own, which reads everything that passes. */
export async function tappedSimulator(...args) {
  const simulator = await startSimulator(...args);
  const tapped = { ...simulator, wire: new Wire(), silent: false, connections: 0, onCommand: () => {} };
  const sockets = [];
  const server = createServer({ noDelay: true }, (host) => {
    const vehicle = connect({ host: '127.0.0.1', port: Number(new URL(simulator.port).port), noDelay: true });
    tapped.connections++;
    sockets.push(host, vehicle);
    host
      .on('data', (bytes) => (tapped.wire.take(bytes), tapped.onCommand(), vehicle.write(bytes)))
      .on('close', () => vehicle.destroy());
    vehicle.on('data', (bytes) => tapped.silent || host.write(bytes));
    for (const socket of [host, vehicle]) socket.on('error', () => {});
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  defer(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  tapped.port = `tcp://127.0.0.1:${server.address().port}`;
  return tapped;
}
