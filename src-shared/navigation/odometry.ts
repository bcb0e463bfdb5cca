import * as z from 'zod';
import { compose, fromEuler, fromQuaternion, rotate, toEuler, toQuaternion } from '../maths/rotation';
import type { Rotation, Vector3 } from '../maths/rotation';
import type { Vehicle } from '../vehicle/vehicle';
import { isPlausibleVelocity, type NavigationReport, type Reading } from './report';

export const ODOMETRY_FRAMES = ['auto', 'enu', 'ned'] as const;
export type OdometryFrames = (typeof ODOMETRY_FRAMES)[number];

const vector = z.object({ x: z.number(), y: z.number(), z: z.number() });
const stamp = z
  .object({ sec: z.number(), nanosec: z.number(), secs: z.number(), nsecs: z.number() })
  .partial();
const odometry = z.object({
  header: z.object({ frame_id: z.string(), stamp: stamp.optional() }),
  child_frame_id: z.string(),
  pose: z.object({ pose: z.object({ position: vector, orientation: vector.extend({ w: z.number() }) }) }),
  twist: z.object({ twist: z.object({ linear: vector, angular: vector }) }),
});
export type Odometry = z.output<typeof odometry>;

// Each of these is its own inverse.
const SAME = fromEuler([0, 0, 0]);
const ENU_TO_NED: Rotation = [
  [0, 1, 0],
  [1, 0, 0],
  [0, 0, -1],
];
const FLU_TO_FRD: Rotation = [
  [1, 0, 0],
  [0, -1, 0],
  [0, 0, -1],
];

const asArray = ({ x, y, z }: z.output<typeof vector>): Vector3 => [x, y, z];
const asVector = ([x, y, z]: Vector3) => ({ x, y, z });

/** A ROS name under the vehicle's `tf_prefix`, unless it is already absolute. */
export const prefixed = (prefix: string, name: string): string =>
  name.startsWith('/') || !prefix ? name : `${prefix.replace(/\/$/, '')}/${name}`;

/** A relative topic lies under the namespace that the vehicle's nodes were launched in. */
export const topicName = ({ namespace }: { namespace: string }, topic: string): string =>
  prefixed(namespace, topic);

/** Reads `nav_msgs/Odometry` from ROS 1 or 2 into our frames, and refuses a message that is no newer than the last. */
export class OdometryReader {
  private stamp = 0;

  constructor(
    private readonly ros: Vehicle['ros'],
    private readonly frames: OdometryFrames,
  ) {}

  read(message: unknown): Reading {
    const parsed = odometry.safeParse(message).data;
    if (!parsed) return 'rejected';
    const { header, child_frame_id } = parsed;
    const { pose } = parsed.pose;
    const { twist } = parsed.twist;
    const { sec, secs, nanosec, nsecs } = header.stamp ?? {};
    const time = (sec ?? secs ?? 0) + (nanosec ?? nsecs ?? 0) / 1e9;
    // A stamp far in the past is a restarted clock, not a late message.
    if (time > 0 && time <= this.stamp && time > this.stamp - 5) return 'rejected';
    const { x, y, z, w } = pose.orientation;
    if (Math.abs(Math.hypot(x, y, z, w) - 1) > 0.05 || !isPlausibleVelocity(asArray(twist.linear)))
      return 'rejected';
    if (Math.hypot(...asArray(twist.angular)) > 20 || Math.hypot(...asArray(pose.position)) > 1e8)
      return 'rejected';
    this.stamp = time;

    const [world, body] = this.turnsFor(header.frame_id, child_frame_id);
    const [north, east, depth] = rotate(world, asArray(pose.position));
    return {
      attitude: toEuler(compose(compose(world, fromQuaternion(pose.orientation)), body)),
      position: [north, east],
      depth,
      velocity: rotate(body, asArray(twist.linear)),
      rates: rotate(body, asArray(twist.angular)),
    };
  }

  /**
   * mvp_control controls `cg_link` in `world_link`, with z down, so those two frames are taken as ours, as is any
   * whose name ends in `_ned` or `_frd` (REP 103). Every other frame is east-north-up or forward-left-up.
   */
  private turnsFor(world: string, body: string): [Rotation, Rotation] {
    const { tfPrefix, worldLink, cgLink } = this.ros;
    const bare = (name: string) => name.replace(/^\//, '');
    const is = (frame: string, link: string) =>
      [link, prefixed(tfPrefix, link)].map(bare).includes(bare(frame));
    if (this.frames !== 'auto') return this.frames === 'ned' ? [SAME, SAME] : [ENU_TO_NED, FLU_TO_FRD];
    const bodyIsOurs = is(body, cgLink) || /_(frd|ned)$/.test(body);
    // The default name `world` is also the usual name of an east-north-up frame, so alone it proves nothing.
    const worldIsOurs = /_ned$/.test(world) || (is(world, worldLink) && bodyIsOurs);
    return [worldIsOurs ? SAME : ENU_TO_NED, bodyIsOurs ? SAME : FLU_TO_FRD];
  }
}

/** The message that a ROS vehicle with the usual frames would publish for this report. */
export function toOdometry(
  report: Required<Omit<NavigationReport, 'altitude' | 'velocityDeviation'>>,
  time: number,
): Odometry {
  const orientation = toQuaternion(
    toEuler(compose(compose(ENU_TO_NED, fromEuler(report.attitude)), FLU_TO_FRD)),
  );
  return {
    header: { frame_id: 'odom', stamp: { sec: Math.floor(time), nanosec: Math.floor((time % 1) * 1e9) } },
    child_frame_id: 'base_link',
    pose: {
      pose: { position: asVector(rotate(ENU_TO_NED, [...report.position, report.depth])), orientation },
    },
    twist: {
      twist: {
        linear: asVector(rotate(FLU_TO_FRD, report.velocity)),
        angular: asVector(rotate(FLU_TO_FRD, report.rates)),
      },
    },
  };
}
