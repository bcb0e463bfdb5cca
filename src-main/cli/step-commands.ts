import { Option, type Command } from 'commander';
import type { FlightCommand } from '@shared/contract/flight';
import { unitOf } from '@shared/display/units';
import { DOF_INFO, DOFS, type Dof } from '@shared/vehicle/axes';
import type { StepMetrics } from '@shared/control/laws/step-response';
import { UserError } from '@shared/errors';
import { round } from '@shared/maths/scalar';
import { LAWS, type LawName } from '@shared/vehicle/vehicle';
import { takeGuardianNote } from '../link/guardian';
import { flyRoutine } from '../link/unattended';
import { PAPER_TABLE, paperExperiment } from '../simulator/experiments';
import { Lockstep } from '../simulator/lockstep';
import { defaultDataDir } from '../system/paths';
import { numberWithin, vehicleFrom, type CommonOptions } from './options';
import { interruption, print, say, table } from './output';

const AXIS_NAMES: Record<string, Dof> = { heading: 'yaw', depth: 'z' };
const SIMULATED_DEPTH = 3;

interface StepOptions {
  arm?: boolean;
  axis: string;
  size: number;
  count: number;
  hold: number;
  controller?: LawName;
  tolerance?: number;
}

const cells = ({ riseS, settleS, overshoot, rms }: StepMetrics) =>
  [riseS, settleS, overshoot, rms].map((value) => (value === null ? 'never' : round(value, 4)));

async function step(
  { sim, port, vehicle: files, json, dataDir = defaultDataDir() }: CommonOptions,
  options: StepOptions,
  usage: Command,
): Promise<void> {
  if (!sim && !port) usage.error('error: give --sim, or --port with --arm');
  if (port && !options.arm)
    usage.error('error: this moves the vehicle. Put it in water, keep hands clear, and add --arm');
  const dof = AXIS_NAMES[options.axis] ?? (options.axis as Dof);
  const { factor, symbol } = unitOf(DOF_INFO[dof].quantity);
  const size = options.size / factor;
  if (size === 0 || Math.abs(size) > 20)
    usage.error('error: --size must not be zero, or beyond what a vehicle can do');
  const { count, hold: holdS, controller: law, tolerance } = options;
  const command: FlightCommand = { type: 'startStepTest', dof, size, count, holdS, law, tolerance };

  const vehicle = await vehicleFrom(files);
  const note = port && (await takeGuardianNote(dataDir));
  if (note) say(note.text);
  if (port)
    say(`Arming on ${port} for about ${2 * options.count * options.hold} s. Ctrl+C stops the vehicle.`);
  const result = port
    ? await flyRoutine(port, vehicle, command, interruption(), dataDir)
    : new Lockstep(vehicle, {
        depth: SIMULATED_DEPTH,
        instruments:
          vehicle.driver === 'pro4' && DOF_INFO[dof].sensor === 'velocity' ? ['waterlinked-dvl'] : [],
      })
        .arm()
        .routine(command);
  if (result.kind !== 'step')
    throw new UserError(
      `The step test was ended: ${result.kind === 'stopped' ? result.reason : result.kind}.`,
    );
  if (result.handover) say(`The supervisor changed from ${result.law} to PID: ${result.handover}.`);

  const steps = result.steps.map(({ metrics }) => ({
    ...metrics,
    overshoot: metrics.overshoot * factor,
    rms: metrics.rms * factor,
  }));
  print(json, { axis: dof, controller: result.law, handover: result.handover ?? null, steps }, () =>
    table([
      ['step', 'rise s', 'settling s', `overshoot ${symbol}`, `RMS ${symbol}`],
      ...steps.map((metrics, i) => [i + 1, ...cells(metrics)]),
    ]),
  );
}

async function paper({ vehicle: files = ['vlbv300-ideal'], json }: CommonOptions): Promise<void> {
  const vehicle = await vehicleFrom(files);
  const ours = (['dai', 'dai_open', 'istr'] as const).map(
    (law) => [law, paperExperiment(vehicle, law)] as const,
  );
  const all = [['paper', PAPER_TABLE] as const, ...ours];
  print(json, Object.fromEntries(all), () =>
    table([
      ['step', 'law', 'rise s', 'settling s', 'overshoot °', 'RMS °'],
      ...(['first', 'third'] as const).flatMap((which) =>
        all.map(([name, result]) => [which, name, ...(result[which] ? cells(result[which]) : [])]),
      ),
    ]),
  );
  for (const [law, { failure }] of ours) if (failure) say(`${law} did not fly to the end: ${failure}.`);
}

export function addStepCommands(program: Command): void {
  program
    .command('step')
    .description('step one axis up and back, then disarm and report each upward step')
    .option('--arm', 'allow it to move the vehicle on --port')
    .addOption(
      new Option('--axis <name>', 'the degree of freedom')
        .choices([...DOFS, ...Object.keys(AXIS_NAMES)])
        .default('yaw'),
    )
    .requiredOption(
      '--size <number>',
      'degrees or metres; a second of those for a rate',
      numberWithin(-360, 360),
    )
    .option('--count <number>', 'upward steps', numberWithin(1, 100, true), 3)
    .option('--hold <seconds>', 'time each way', numberWithin(0.5, 120), 5)
    .addOption(new Option('--controller <name>', "the law (default: the vehicle file's)").choices(LAWS))
    .option(
      '--tolerance <share>',
      "the band for rise and settling (default: 0.02, or the sensor's resolution)",
      numberWithin(1e-5, 0.5),
    )
    .action((options: StepOptions, usage: Command) => step(program.opts(), options, usage));

  program
    .command('paper')
    .description("repeat Osler and Sands' experiment on the ideal vLBV300, and print their table beside ours")
    .action(() => paper(program.opts()));
}
