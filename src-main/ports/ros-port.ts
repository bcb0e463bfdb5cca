import { AbstractTransport, Ros, Topic } from 'roslib';
import WebSocket from 'ws';
import { viewOf } from '@shared/bytes';
import { UserError } from '@shared/errors';
import { OdometryReader, topicName, type OdometryFrames } from '@shared/navigation/odometry';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { networkCause, withoutCredentials } from '../system/network';
import { CLOSE_TIMEOUT_MS, CONNECT_TIMEOUT_MS, type Port, type PortListener } from './port';
import { findListeners, serviceCaller } from './ros-services';

const MAX_MESSAGE_BYTES = 256 * 1024;
const MAX_BACKLOG_BYTES = 8192;
const LISTENERS = { everyMs: 2000, timeoutMs: 1000 };
const DELIVERY_TIMEOUT_MS = 2000;
const SIGN_OF_LIFE = Uint8Array.of(1);

/** roslib over a socket of our own, which gives it a size limit and lets us see its backlog. */
class SocketTransport extends AbstractTransport {
  constructor(
    private readonly socket: WebSocket,
    onGarbage: () => void,
  ) {
    super();
    socket.on('message', (data: Buffer) => {
      try {
        this.emit('message', JSON.parse(data.toString()) as { op: string });
      } catch {
        onGarbage();
      }
    });
  }

  send(message: unknown): void {
    this.socket.send(JSON.stringify(message));
  }

  close = () => this.socket.close();
  isConnecting = () => false;
  isOpen = () => this.socket.readyState === WebSocket.OPEN;
  isClosing = () => this.socket.readyState === WebSocket.CLOSING;
  isClosed = () => this.socket.readyState === WebSocket.CLOSED;
}

export interface RosOptions {
  url: string;
  vehicle: Vehicle;
  frames: OdometryFrames;
  /** Off where ROS only supplies odometry. */
  drives: boolean;
}

/** Subscribes to the vehicle's odometry. What is written is the ROS driver's command and force for each thruster. */
export async function openRos(
  { url, vehicle, frames, drives }: RosOptions,
  listener: PortListener,
): Promise<Port> {
  const unwired = vehicle.thrusters.find(({ commandTopic }) => !commandTopic);
  if (drives && unwired)
    throw new UserError(
      `To fly through ROS, thruster "${unwired.id}" needs an entry in thruster_command_topics.`,
    );
  const socket = await connectSocket(url);
  socket.on('close', () => listener.closed('rosbridge closed the connection'));
  const transport = new SocketTransport(socket, () => listener.odometry?.('rejected'));
  const ros = new Ros({ transportFactory: () => Promise.resolve(transport) });
  await ros.connect(url);
  transport.emit('open', {});

  // The short type names are ROS 1's; rosbridge for ROS 2 accepts them too.
  const topic = (name: string, messageType: string) =>
    new Topic({
      ros,
      name: topicName(vehicle.ros, name),
      messageType,
      queue_size: 1,
      queue_length: 1,
      reconnect_on_close: false,
    });
  const reader = new OdometryReader(vehicle.ros, frames);
  topic(vehicle.ros.odometrySource, 'nav_msgs/Odometry').subscribe((message) => {
    const reading = reader.read(message);
    listener.odometry?.(reading);
    if (typeof reading === 'object') listener.data(SIGN_OF_LIFE);
  });
  const outputs = vehicle.thrusters
    .flatMap(({ commandTopic, forceTopic }) => [commandTopic, forceTopic])
    .map((name) => (drives && name ? topic(name, 'std_msgs/Float64') : undefined));
  const publish = (bytes: Uint8Array) =>
    outputs.forEach((output, i) => output?.publish({ data: viewOf(bytes).getFloat64(8 * i, true) }));

  const call = serviceCaller(ros);
  const commandTopics = vehicle.thrusters.map(({ commandTopic = '' }) =>
    topicName(vehicle.ros, commandTopic).replace(/^\/?/, '/'),
  );
  let known = false;
  const checkListeners = async () => {
    if (!transport.isOpen()) return;
    const listeners = await findListeners(call, commandTopics, LISTENERS.timeoutMs);
    // One slow answer does not undo what an earlier one showed.
    if (listeners.state !== 'unchecked' || !known) listener.listeners?.(listeners);
    known ||= listeners.state !== 'unchecked';
    setTimeout(() => void checkListeners(), LISTENERS.everyMs).unref();
  };
  if (drives && listener.listeners) await checkListeners();

  return {
    write(bytes) {
      if (transport.isOpen() && socket.bufferedAmount <= MAX_BACKLOG_BYTES) publish(bytes);
    },
    // rosbridge works through one socket's messages in order, and drops what is left when the socket closes.
    async deliver(bytes) {
      if (!transport.isOpen()) return false;
      publish(bytes);
      return (await call('/rosapi/get_time', {}, DELIVERY_TIMEOUT_MS)) !== undefined;
    },
    close: () =>
      new Promise((closed) => {
        if (transport.isClosed()) return closed();
        socket.once('close', () => closed()).close();
        setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS).unref();
      }),
  };
}

function connectSocket(url: string): Promise<WebSocket> {
  return new Promise<WebSocket>((resolve, reject) => {
    const socket = new WebSocket(url, {
      maxPayload: MAX_MESSAGE_BYTES,
      handshakeTimeout: CONNECT_TIMEOUT_MS,
      perMessageDeflate: false,
    });
    socket.on('error', reject).on('open', () => resolve(socket));
  }).catch((error: unknown) => {
    throw new UserError(
      withoutCredentials(
        `Cannot reach rosbridge at ${url} (${networkCause(error)}). Check that rosbridge_server is running.`,
      ),
    );
  });
}
