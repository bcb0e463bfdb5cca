import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { WebSocketServer } from 'ws';
import * as z from 'zod';
import { cameraMessage } from '@shared/camera/protocol';
import { listen, LOOPBACK } from '../../system/network';
import type { CameraMedia } from './media';
import type { CameraParameters } from './parameters';

const optionalText = z.string().optional();
const request = z.object({
  op: z.literal('publish'),
  type: z.literal('u4k_camera_request'),
  topic: z.string(),
  msg: z.object({
    command: z.string(),
    parameter: optionalText,
    value: z.unknown().optional(),
    stream: optionalText,
    resolution: optionalText,
    location: optionalText,
  }),
});
const READ_ONLY_ABOVE_C = 70;

export interface CameraInnards {
  parameters: CameraParameters;
  media: CameraMedia;
  driveTempC(): number;
}

/** The Smart Camera's WebSocket protocol as its guide documents it, and its media download. */
export class ControlServer {
  private readonly web = createServer((incoming, response) => this.serve(incoming, response));
  private readonly sockets = new WebSocketServer({
    server: this.web,
    maxPayload: 64 * 1024,
    verifyClient: () => !this.offline,
  });
  private offline = false;
  private address = '';
  private powerMode = '2';

  constructor(private readonly camera: CameraInnards) {
    this.sockets.on('connection', (socket) => {
      socket.on('error', () => {}).on('message', (data: Buffer) => void this.hear(data));
      // The request for this is not published, so the simulated camera volunteers it.
      socket.send(
        cameraMessage('pipeline', {
          default: { state: 'playing', elements: ['scene', 'videobalance', 'x264', 'rtph264pay'] },
        }),
      );
    });
  }

  /** Both protocols share one port here. */
  async listen(): Promise<string> {
    return (this.address = `${LOOPBACK}:${await listen(this.web)}`);
  }

  setOffline(offline: boolean): void {
    this.offline = offline;
    if (offline) for (const socket of this.sockets.clients) socket.terminate();
  }

  private async hear(data: Buffer): Promise<void> {
    let parsed;
    try {
      parsed = request.parse(JSON.parse(data.toString()));
    } catch {
      return;
    }
    const { topic, msg } = parsed;
    const { command, parameter = '', value, stream = 'default', resolution, location } = msg;
    const { parameters, media } = this.camera;
    if (topic === 'hardware') {
      if (command === 'power-mode' && typeof value === 'string' && /^[0-3]$/.test(value))
        this.powerMode = value;
      return this.publish('hwstatus', this.hardwareStatus());
    }

    if (topic === 'capture_snapshot' || topic === 'record') {
      if (this.camera.driveTempC() > READ_ONLY_ABOVE_C && command !== 'stop')
        return this.publish(topic, { error: 'Read-only file system' });
      if (command === 'start') media.start(stream, resolution);
      const name = await (command === 'trigger'
        ? media.snapshot()
        : command === 'stop'
          ? media.stop(stream)
          : undefined);
      // Only what is in the default directory can be downloaded.
      const stored = name && {
        location: `${location ?? '/media'}/${name}`,
        ...(!location && { url: `http://${this.address}/media/${name}` }),
      };
      return this.publish(topic, { command, ...stored });
    }
    if (parameters.has(topic, parameter)) {
      parameters.apply(topic, command, parameter, value);
      if (command === 'get')
        this.publish(topic, {
          command: 'status',
          param: parameter,
          value: parameters.values[topic]![parameter],
        });
    }
    this.publish('status', parameters.values);
  }

  private hardwareStatus(): object {
    const ssd = Math.round(10 * this.camera.driveTempC()) / 10;
    return {
      temperatures: { ssd, cpu: ssd + 9, gpu: ssd + 6 },
      pressure_mbar: 1002,
      memory: { used_mb: 2310, total_mb: 7620 },
      power_mode: this.powerMode,
    };
  }

  private publish(topic: string, msg: object): void {
    for (const socket of this.sockets.clients) socket.send(cameraMessage(topic, msg));
  }

  private serve({ url = '' }: IncomingMessage, response: ServerResponse): void {
    const name = url.replace('/media/', '');
    const file = this.camera.media.files.get(name);
    if (this.offline) response.destroy();
    else if (file)
      response
        .writeHead(200, { 'Content-Length': file.length })
        .end(file, () => this.camera.media.files.delete(name));
    else
      response
        .writeHead(url.startsWith('/media/') ? 404 : 200, { 'Content-Type': 'text/plain' })
        .end('The simulated camera has no web pages.');
  }
}
