import { Argument, Option, type Command } from 'commander';
import { cameraMessage, STANDARD_COMMANDS, type CameraValue } from '@shared/camera/protocol';
import { instrumentsInUse, type Instrument } from '@shared/contract/instruments';
import { FAULTS, type Fault } from '@shared/contract/simulator';
import { parseTyped } from '@shared/display/typed-number';
import { messageOf, UserError } from '@shared/errors';
import { KIND_NAMES, kindNamed, KINDS, type KindName } from '@shared/instruments/kinds';
import { captureBytes } from '@shared/protocol/capture';
import { describePacket, summarisePacket } from '@shared/protocol/describe';
import { PacketParser } from '@shared/protocol/parser';
import { askCamera } from '../camera/one-command';
import { cameraAddresses } from '../equipment/camera-addresses';
import { chooseCamera } from '../equipment/real-equipment';
import { tryInstrument } from '../instruments/check';
import { obstacleTo } from '../instruments/obstacle';
import { examine } from '../maintenance/doctor';
import { probe } from '../ports/probe';
import { SettingsStore } from '../settings/settings-store';
import { SimulatedDevice } from '../simulator/simulated-device';
import { VehicleServer } from '../simulator/vehicle/vehicle-server';
import { createSharedPose } from '../simulator/world/pose';
import { findFfmpeg } from '../system/ffmpeg';
import { readLimited } from '../system/files';
import { raisePriority } from '../system/priority';
import { decodeInstrument } from './instrument-commands';
import { argument, numberWithin, stationOptions, vehicleFrom, type CommonOptions } from './options';
import { interruption, print, say, table } from './output';

const MAX_CAPTURE_BYTES = 64 * 1024 * 1024;
const CHUNK = 64 * 1024;

async function simulate(
  { port, vehicle, json }: CommonOptions,
  { fault = [], depth }: { fault?: Fault[]; depth?: number },
): Promise<void> {
  const interrupted = interruption();
  // A real vehicle never waits for this computer's processor.
  raisePriority();
  const pose = createSharedPose();
  const server = new VehicleServer(await vehicleFrom(vehicle), pose, { depth });
  server.setFaults(fault);
  const { instruments, ...addresses } = await server.listen(port);
  const ffmpeg = await findFfmpeg().catch((error: unknown) =>
    say(`No simulated camera: ${messageOf(error)}`),
  );
  const camera = ffmpeg && SimulatedDevice.camera(pose, Promise.resolve(ffmpeg));
  camera?.setFaults(fault);
  const { control, video, fullVideo, rearVideo } = (await camera?.addresses) ?? {};
  const all = { ...addresses, camera: control, video, fullVideo, rearVideo };
  print(json, { ...all, instruments }, () => table(Object.entries({ ...all, ...instruments })));
  await interrupted;
  await camera?.stop();
}

async function decode(file: string, format: KindName | undefined, json: boolean | undefined): Promise<void> {
  const content = await readLimited(file, MAX_CAPTURE_BYTES);
  if (format) return decodeInstrument(file, content, format, json);
  let bytes;
  try {
    bytes = captureBytes(content);
  } catch (error) {
    throw new UserError(`${file}: ${messageOf(error)}`);
  }
  const parser = new PacketParser();
  let count = 0;
  for (let at = 0; at < bytes.length + CHUNK; at += CHUNK) {
    for (const packet of at < bytes.length ? parser.push(bytes.subarray(at, at + CHUNK)) : parser.flush()) {
      const description = describePacket(packet);
      print(json, description, () => summarisePacket(description).filter(Boolean).join('  '));
      count++;
    }
    if (process.stdout.writableNeedDrain)
      await new Promise((resolve) => process.stdout.once('drain', resolve));
  }
  say(`${count} packets, ${parser.damagedPackets} damaged, ${parser.skippedBytes} bytes skipped.`);
}

function cameraValue(text: string): CameraValue {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  try {
    return parseTyped(text);
  } catch {
    return text;
  }
}

export function addEquipmentCommands(program: Command): void {
  const common = () => program.opts<CommonOptions>();
  program
    .command('sim')
    .description(
      'run the simulated vehicle and camera alone, on a serial device (--port) or TCP, and print their addresses',
    )
    .addOption(new Option('--fault <name...>', 'faults to switch on').choices(FAULTS))
    .option('--depth <metres>', 'where the vehicle starts', numberWithin(0, 7))
    .action((options: Parameters<typeof simulate>[1]) => simulate(common(), options));

  program
    .command('probe')
    .description('identify the vehicle on --port and read its state, commanding nothing')
    .action(async (_, command: Command) => {
      const { port, sim, json } = common();
      if (!port && !sim) command.error("error: required option '--port <path>' not specified");
      const found = await probe(
        port ?? (await new VehicleServer(await vehicleFrom(), createSharedPose()).listen()).port,
      );
      const { boards, ...readings } = found;
      print(json, found, () => table([...Object.entries(readings), ...Object.entries(boards ?? {})]));
    });

  program
    .command('decode')
    .description('decode a capture of the bus, or with --format of an instrument')
    .argument('<file>', 'raw bytes, or hex text with # comments')
    .option('--format <kind>', `one of: ${KIND_NAMES.join(', ')}`, argument(kindNamed))
    .action((file: string, { format }: { format?: KindName }) => decode(file, format, common().json));

  program
    .command('camera')
    .description('send one command to the Smart Camera at --camera')
    .addArgument(new Argument('<command>').choices(STANDARD_COMMANDS))
    .argument('<topic>', 'such as ptzr')
    .argument('<parameter>', 'such as tilt')
    .argument('[value]', 'for set and increment; it may be negative')
    .action(async function (command: string, topic: string, parameter: string, text?: string) {
      const { camera, json } = common();
      const value = text === undefined ? undefined : cameraValue(text);
      if (!camera) return this.error("error: required option '--camera <host[:wsport]>' not specified");
      if ((value === undefined) === ['set', 'increment'].includes(command))
        this.error(`error: ${command} takes ${value === undefined ? 'a' : 'no'} value`);
      if (command === 'increment' && typeof value !== 'number')
        this.error(`error: increment takes a number, not '${text}'`);
      const request = cameraMessage(topic, { command, parameter, value });
      const now = await askCamera(cameraAddresses(camera).control, request, topic, parameter);
      print(json, { topic, parameter, value: now }, () => `${topic} ${parameter} = ${now}`);
    });

  program
    .command('doctor')
    .description('check this computer and the configured equipment')
    .action(async () => {
      const { dataDir, overrides, instruments } = stationOptions(common());
      const { current } = await SettingsStore.load(dataDir, overrides, false);
      const tryOne = async (instrument: Instrument) => {
        const obstacle = obstacleTo(KINDS[instrument.kind], instrument.address, current.connection);
        return obstacle
          ? { label: instrument.label, ok: false, detail: obstacle }
          : tryInstrument(instrument);
      };
      const checks = await examine(current, dataDir, {
        roundTripMs: async () => (await probe(current.connection.port)).roundTripMs,
        camera: () => Promise.resolve(current).then(chooseCamera),
        instruments: () => Promise.all(instrumentsInUse(current, instruments).map(tryOne)),
      });
      const ok = checks.every((check) => check.ok);
      print(common().json, { ok, checks }, () =>
        table(checks.map((check) => [check.ok ? 'ok' : 'PROBLEM', check.label, check.detail])),
      );
      if (!ok) process.exitCode = 1;
    });
}
