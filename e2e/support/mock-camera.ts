import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { defer } from './processes';

/** A camera written from the guide alone, with whatever parameter names it is given. */
export async function mockCamera(status) {
  const camera = {
    status,
    received: [],
    serve: (_, response) => response.writeHead(404).end(),
    snapshotUrl: '',
    /** It answers with the one value, and never with its full status. */
    terse: false,
  };
  const web = createServer((request, response) => camera.serve(request, response));
  const sockets = new WebSocketServer({ server: web });
  const sendRaw = (text) => sockets.clients.forEach((socket) => socket.send(text));
  const publish = (topic, msg) =>
    sendRaw(JSON.stringify({ op: 'publish', type: 'u4k_camera_request', topic, msg }));
  sockets.on('connection', (socket) =>
    socket.on('message', (data) => {
      const { topic, msg } = JSON.parse(data);
      if (msg.command !== 'get' && msg.command !== 'status') camera.received.push(data.toString());
      if (topic === 'capture_snapshot')
        return publish(topic, { text: `saved; get it from ${camera.snapshotUrl}` });
      if (msg.command === 'set') status[topic][msg.parameter] = msg.value;
      if (msg.command === 'increment') status[topic][msg.parameter] += msg.value;
      if (msg.parameter && !camera.terse) publish('status', status);
      else if (status[topic]?.[msg.parameter] !== undefined)
        publish(topic, { command: 'status', param: msg.parameter, value: status[topic][msg.parameter] });
    }),
  );
  await new Promise((resolve) => web.listen(0, '127.0.0.1', resolve));
  const hangUp = () => sockets.clients.forEach((socket) => socket.terminate());
  defer(() => (hangUp(), web.close().closeAllConnections()));
  return Object.assign(camera, { address: `127.0.0.1:${web.address().port}`, publish, sendRaw, hangUp });
}

export const guideMessage = (topic, msg) =>
  `{"op":"publish","type":"u4k_camera_request","topic":"${topic}","msg":${JSON.stringify(msg)}}`;
