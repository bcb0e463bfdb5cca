import type { OdometryFrames } from '@shared/navigation/odometry';
import type { Reading } from '@shared/navigation/report';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Link } from '../ports/link';
import { openRos } from '../ports/ros-port';

const SILENCE_MS = 4000;

export interface OdometryListener {
  reading(reading: Reading): void;
  /** What is wrong with the source, or nothing. */
  problem(problem: string | undefined): void;
}

/** ROS odometry beside a serial link. It reconnects by itself until the function that it returns is called. */
export function followOdometry(
  { url, frames }: { url: string; frames: OdometryFrames },
  vehicle: Vehicle,
  listener: OdometryListener,
): () => Promise<void> {
  const link = new Link((port) => openRos({ url, vehicle, frames, drives: false }, port));
  const silence = setInterval(() => {
    if (link.isOpen) listener.problem('rosbridge is connected but sends nothing.');
    link.reopen();
  }, SILENCE_MS);
  link.on('down', (problem) => problem && listener.problem(problem));
  link.on('odometry', (reading) => {
    silence.refresh();
    listener.problem(undefined);
    listener.reading(reading);
  });
  return () => (clearInterval(silence), link.close());
}
