import type { OdometryFrames } from '@shared/navigation/odometry';
import { LineSplitter } from '@shared/navigation/lines';
import type { Reading } from '@shared/navigation/report';
import { readWaterLinkedLine, WATER_LINKED_PORT } from '@shared/navigation/water-linked';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Link } from '../link/link';
import { openRos } from '../link/ros-port';
import { openTcp } from '../link/tcp-port';
import { parseEndpoint } from '../system/network';

const SILENCE_MS = 4000;

export interface SourceListener {
  reading(reading: Reading): void;
  /** What is wrong with the source, or nothing. */
  problem(problem: string | undefined): void;
}

/** A sensor on the network. It reconnects by itself until it is closed. */
export interface NavigationSource {
  close(): Promise<void>;
}

function supervise(
  link: Link,
  name: string,
  listener: SourceListener,
  warning?: () => string | undefined,
): NavigationSource {
  const silence = setInterval(() => {
    if (link.isOpen) listener.problem(`${name} is connected but sends nothing.`);
    link.reopen();
  }, SILENCE_MS);
  link.on('down', (problem) => problem && listener.problem(problem));
  link.on('odometry', (reading) => {
    silence.refresh();
    listener.problem(warning?.());
    listener.reading(reading);
  });
  return { close: () => (clearInterval(silence), link.close()) };
}

export function waterLinkedSource(address: string, listener: SourceListener): NavigationSource {
  let hot = false;
  const link = new Link(async (port) => {
    const lines = new LineSplitter();
    const data = (bytes: Uint8Array) => {
      for (const line of lines.push(bytes)) {
        const heard = readWaterLinkedLine(line ?? '');
        hot = heard.hot ?? hot;
        port.odometry?.(heard.reading);
      }
    };
    return openTcp(parseEndpoint(address, WATER_LINKED_PORT), { ...port, data });
  });
  return supervise(link, 'The DVL', listener, () =>
    hot ? 'The DVL is too hot, and will soon shut down. Cool it in water, or switch it off.' : undefined,
  );
}

export function odometrySource(
  url: string,
  vehicle: Vehicle,
  frames: OdometryFrames,
  listener: SourceListener,
): NavigationSource {
  return supervise(
    new Link((port) => openRos({ url, vehicle, frames, drives: false }, port)),
    'rosbridge',
    listener,
  );
}
