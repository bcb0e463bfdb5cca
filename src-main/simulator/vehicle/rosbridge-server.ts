import { createServer } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import * as z from 'zod';
import { powerOf } from '@shared/vehicle/thrust-curve';
import { topicName, type Odometry } from '@shared/navigation/odometry';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { listen, LOOPBACK } from '../../system/network';

const operation = z.object({
  op: z.string(),
  topic: z.string().optional(),
  id: z.string().optional(),
  service: z.string().optional(),
  args: z.object({ topic: z.string().optional() }).optional(),
  msg: z.object({ data: z.number() }).optional(),
});

/** As much of rosbridge as a vehicle needs: odometry out, thruster commands in, and who listens to them. */
export class RosbridgeServer {
  private readonly subscribers = new Set<WebSocket>();
  private readonly powers: number[] = [];

  constructor(
    private readonly vehicle: Vehicle,
    private readonly onPowers: (byOutput: number[]) => void,
  ) {}

  async listen(): Promise<string> {
    const server = createServer();
    new WebSocketServer({ server, maxPayload: 64 * 1024 }).on('connection', (socket) => {
      socket.on('error', () => {}).on('close', () => this.subscribers.delete(socket));
      socket.on('message', (data: Buffer) => this.hear(socket, data));
    });
    return `ws://${LOOPBACK}:${await listen(server)}`;
  }

  publish(msg: Odometry): void {
    for (const socket of this.subscribers) {
      if (socket.bufferedAmount === 0)
        socket.send(
          JSON.stringify({ op: 'publish', topic: this.named(this.vehicle.ros.odometrySource), msg }),
        );
    }
  }

  private hear(socket: WebSocket, data: Buffer): void {
    let request;
    try {
      request = operation.parse(JSON.parse(data.toString()));
    } catch {
      return;
    }
    const { op, topic, msg, id, service, args } = request;
    if (op === 'call_service') {
      const subscribers = this.thrusterOn(args?.topic) ? ['/thrusters'] : [];
      const values = service === '/rosapi/subscribers' ? { subscribers } : {};
      return socket.send(JSON.stringify({ op: 'service_response', id, service, values, result: true }));
    }
    if (op === 'subscribe' && topic === this.named(this.vehicle.ros.odometrySource))
      this.subscribers.add(socket);
    const thruster = this.thrusterOn(topic);
    if (op !== 'publish' || !thruster || !msg) return;
    this.powers[thruster.output] = powerOf(thruster.curve, msg.data);
    this.onPowers(this.powers);
  }

  private thrusterOn(topic: string | undefined) {
    const bare = (name?: string) => name?.replace(/^\//, '');
    return this.vehicle.thrusters.find(
      ({ commandTopic }) => commandTopic && bare(this.named(commandTopic)) === bare(topic),
    );
  }

  private named(topic: string): string {
    return topicName(this.vehicle.ros, topic);
  }
}
