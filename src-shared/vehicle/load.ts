import { recordOf } from '../keyed';
import { AXES, isRotation } from './axes';
import { MAX_VEHICLE_FILE_LENGTH, MAX_VEHICLE_FILES } from './limits';
import { readModes } from './modes';
import { Report, VehicleFileError } from './report';
import { ROS1_SCHEMA, ROS2_SCHEMA, type Parameters } from './schema';
import { ThrusterReader } from './thrusters';
import type { TrackerTuning } from './tuning';
import { reportUnknownKeys } from './unknown-keys';
import { isUrdf, LinkTree } from './urdf';
import type { Vehicle, VehicleFile } from './vehicle';
import { isTree, mergeTrees, ownerOf, valueAt, YamlSource } from './yaml-source';

const PRO4_RATED_DEPTH = 305;

function refuseOversize(files: readonly VehicleFile[]): void {
  const large = files.find(({ text }) => text.length > MAX_VEHICLE_FILE_LENGTH);
  if (large)
    throw new VehicleFileError([
      `${large.name}: a vehicle file holds at most ${MAX_VEHICLE_FILE_LENGTH / 1024} kB.`,
    ]);
  if (files.length > MAX_VEHICLE_FILES)
    throw new VehicleFileError([`A vehicle has at most ${MAX_VEHICLE_FILES} files.`]);
}

/** One vehicle from its YAML and URDF files. Throws a `VehicleFileError` that lists what is wrong. */
export function loadVehicle(files: readonly VehicleFile[]): Vehicle {
  refuseOversize(files);
  const urdfs = files.filter(isUrdf);
  const tree = urdfs.length > 0 ? new LinkTree(urdfs) : undefined;
  const sources = files.filter((file) => !isUrdf(file)).map((file) => new YamlSource(file));
  if (sources.length === 0)
    throw new VehicleFileError(['A vehicle needs a YAML file with thruster_ids, as well as its URDF.']);

  const report = new Report((path) => ownerOf(sources, path).locate(path));
  const parameters = validate(sources, report);
  const { leadline } = parameters;
  const driver = leadline.driver ?? 'm5';
  const cgLink = parameters.cg_link ?? parameters.child_link_initial ?? 'cg_link';
  const thrusters = new ThrusterReader(parameters, tree, cgLink, report).read();
  const modes = readModes(parameters, driver, report);
  report.throwIfFailed();

  const { sticks, estimator } = leadline;
  return {
    name: leadline.name ?? tree?.name ?? sources[0]!.file.name.replace(/^.*[\\/]|\.\w+$/g, ''),
    driver,
    thrusters,
    lightNodes: leadline.light_nodes,
    maxDepth: leadline.max_depth ?? (driver === 'pro4' ? PRO4_RATED_DEPTH : undefined),
    modes,
    holds: leadline.holds,
    auxMode: leadline.aux_mode,
    enabled: parameters.enabled,
    controllerFrequency: parameters.controller_frequency ?? parameters.control_frequency ?? 10,
    setpointTimeout: parameters.controller_no_setpoint_timeout,
    ros: {
      odometrySource: parameters.odometry_source,
      tfPrefix: parameters.tf_prefix ?? '',
      namespace: leadline.ros_namespace ?? parameters.tf_prefix ?? '',
      worldLink: parameters.world_link ?? parameters.world_link_initial ?? 'world',
      cgLink,
    },
    sticks: {
      effort: recordOf(AXES, (axis) => sticks.effort[axis] ?? (isRotation(axis) ? 0.5 : 1)),
      maxAngle: sticks.max_angle,
      maxRate: recordOf(AXES, (axis) => sticks.max_rate[axis] ?? (axis === 'heave' ? 0.5 : 1)),
      throttle: sticks.throttle_limits,
    },
    trajectory: leadline.trajectory,
    estimator: recordOf(['attitude', 'depth', 'position'], (key): TrackerTuning => {
      const { noise, rate_noise, jerk, step_variance } = estimator[key];
      return { noise, rateNoise: rate_noise, jerk, stepVariance: step_variance };
    }),
    filters: leadline.filters,
    learned: {},
    plant: leadline.simulator,
    warnings: [...sources.flatMap(({ warnings }) => warnings), ...report.warnings, ...(tree?.warnings ?? [])],
  };
}

function validate(sources: YamlSource[], report: Report): Parameters {
  const merged = sources.map(({ parameters }) => parameters).reduce(mergeTrees);
  const schema = isTree(merged.thruster_ids) ? ROS2_SCHEMA : ROS1_SCHEMA;
  reportUnknownKeys(schema, merged, report);
  const result = schema.safeParse(merged);
  for (const { path, message } of result.error?.issues ?? []) report.error(path as string[], message);
  report.throwIfFailed();
  // Validation puts keys in the schema's order, but a mode keeps its author's.
  const modes = Object.entries(result.data!.control_modes).map(([name, loops]) => {
    const written = valueAt(merged, ['control_modes', name]);
    return [name, isTree(written) ? { ...written, ...loops } : loops] as const;
  });
  return { ...result.data!, control_modes: Object.fromEntries(modes) };
}
