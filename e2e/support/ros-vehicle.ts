import { WebSocketServer } from 'ws';
import { defer, until } from './processes';

export const TORPEDO = ['e2e/fixtures/torpedo.yaml', 'e2e/fixtures/torpedo.urdf'];

/** A rosbridge server and a two-axis vehicle behind it, sharing no code with the simulator. */
export async function rosVehicle(frames = 'ned') {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  const vehicle = {
    depth: 2,
    dive: 0,
    heading: 0.3,
    turn: 0,
    topics: { '/torpedo/command/bow': 0, '/torpedo/command/lift': 1500 },
    operations: [],
    /** Where the thruster driver listens. */
    namespace: 'torpedo',
    hasRosapi: true,
    /** Like rosbridge, it queues what it is sent meanwhile, and drops the queue when the socket closes. */
    stalledUntil: 0,
  };
  server.on('connection', (socket) => {
    const queue = [];
    const work = () => {
      if (performance.now() < vehicle.stalledUntil) return;
      for (const { op, topic, msg, type, id, service, args } of queue.splice(0)) {
        if (op === 'publish') vehicle.topics[`/${topic}`.replace(vehicle.namespace, 'torpedo')] = msg.data;
        else if (op !== 'call_service') vehicle.operations.push(`${op} ${topic} ${type}`);
        else {
          const subscribers = args.topic?.startsWith(`/${vehicle.namespace}/command/`) ? ['/driver'] : [];
          const values = vehicle.hasRosapi ? { subscribers } : `Service ${service} does not exist`;
          socket.send(
            JSON.stringify({ op: 'service_response', id, service, values, result: vehicle.hasRosapi }),
          );
        }
      }
    };
    const worker = setInterval(work, 20);
    socket
      .on('message', (data) => (queue.push(JSON.parse(data)), work()))
      .on('close', () => clearInterval(worker));
  });
  let last = performance.now();
  const timer = setInterval(() => {
    const dt = (performance.now() - last) / 1000;
    last = performance.now();
    vehicle.dive +=
      ((0.06 * (vehicle.topics['/torpedo/command/lift'] - 1500) - 20 * vehicle.dive - 1) / 30) * dt;
    vehicle.turn += ((-0.5 * 25 * vehicle.topics['/torpedo/command/bow'] - 3 * vehicle.turn + 0.2) / 4) * dt;
    vehicle.depth += vehicle.dive * dt;
    vehicle.heading += vehicle.turn * dt;
    const [sign, yaw] = frames === 'ned' ? [1, vehicle.heading] : [-1, Math.PI / 2 - vehicle.heading];
    const along = (z) => ({ x: 0, y: 0, z: sign * z });
    const msg = {
      header: {
        frame_id: frames === 'ned' ? 'torpedo/world_ned' : 'torpedo/odom',
        stamp: { secs: Math.floor(last / 1000), nsecs: Math.floor((last % 1000) * 1e6) },
      },
      child_frame_id: frames === 'ned' ? 'torpedo/cg_link' : 'torpedo/base_link',
      pose: {
        pose: {
          position: along(vehicle.depth),
          orientation: { x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) },
        },
      },
      twist: { twist: { linear: along(vehicle.dive), angular: along(vehicle.turn) } },
    };
    for (const socket of server.clients)
      for (const namespace of new Set(['torpedo', vehicle.namespace]))
        socket.send(JSON.stringify({ op: 'publish', topic: `${namespace}/odometry/filtered`, msg }));
  }, 25);
  defer(() => (clearInterval(timer), server.close()));
  await until(() => server.address());
  return Object.assign(vehicle, { url: `ws://127.0.0.1:${server.address().port}` });
}
