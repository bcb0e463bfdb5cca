import * as z from 'zod';
import { POWER_MODES, STANDARD_COMMANDS } from '../camera/protocol';
import type { Dive, DiveEntry, ReplayWindow } from '../dives/dive';
import type { PacketDescription } from '../protocol/describe';
import type { RegisterValues } from '../protocol/register';
import { MAX_VEHICLE_FILE_LENGTH, MAX_VEHICLE_FILES } from '../vehicle/limits';
import { FLIGHT_COMMANDS, type CommandOf } from './flight';
import type { BackupEntry, BusDevice, MonitorReport } from './service';
import { faultsSchema } from './simulator';
import type { Check, PortInfo } from './state';

const nothing = z.object({});
const name = z.string().min(1).max(200);
const note = z.string().max(2000);
const seconds = z.number().min(0).max(1e7);
const node = z.int().min(0).max(127);
const target = z.object({ framing: z.enum(['pro4', 'vrcsr']), id: z.int().min(0).max(255) });

export const MAX_UPLOAD_BYTES = 16 * 1024 * 1024;
const bytes = z.custom<Uint8Array>(
  (value) => value instanceof Uint8Array && value.length <= MAX_UPLOAD_BYTES,
  'should be at most 16 MB of bytes',
);

export const vehicleFilesSchema = z
  .array(z.object({ name: z.string().max(4096), text: z.string().max(MAX_VEHICLE_FILE_LENGTH) }))
  .min(1)
  .max(MAX_VEHICLE_FILES);

export const SETUP_COMMANDS = {
  /** Each section is checked when it has been merged into the settings. */
  updateSettings: z.object({ patch: z.record(z.string(), z.unknown()) }),
  listPorts: nothing,
  searchPorts: nothing,
  listCaptureDevices: nothing,
  setFaults: z.object({ faults: faultsSchema }),
  exportSetup: nothing,
  importSetup: z.object({ bytes }),
  cancelJob: z.object({ job: z.int() }),
  showInFolder: z.object({ path: z.string().max(300) }),
  window: z.object({ action: z.enum(['minimise', 'close']) }),
};

/** The station's list of windows carries these out itself, since they concern the window that asks. */
export const SEAT_COMMANDS = { takeSeat: nothing };

const editValue = z.union([
  z.number(),
  z.boolean(),
  name,
  z.record(name, z.union([z.number(), z.record(name, z.number())])),
]);

export const VEHICLE_COMMANDS = {
  selectVehicle: z.object({ id: name }),
  importVehicle: z.object({ files: vehicleFilesSchema }),
  duplicateVehicle: z.object({ name }),
  deleteVehicle: z.object({ id: name }),
  exportVehicle: nothing,
  editVehicle: z.object({
    edits: z
      .array(z.object({ path: z.array(name).min(1).max(8), value: editValue.optional() }))
      .min(1)
      .max(50),
  }),
  undoVehicleEdit: nothing,
  revertVehicle: z.object({ savedAt: z.int().optional() }),
  saveVehicle: nothing,
};

export const CAMERA_COMMANDS = {
  camera: z.object({
    command: z.enum(STANDARD_COMMANDS),
    topic: name,
    parameter: name,
    value: z.union([z.number(), z.boolean(), z.string().max(300)]).optional(),
  }),
  cameraPowerMode: z.object({ mode: z.enum(POWER_MODES) }),
  cameraSnapshot: z.object({ location: name.optional() }),
  cameraRecord: z.object({
    command: z.enum(['start', 'stop']),
    stream: name.optional(),
    file_format: name.optional(),
    resolution: z
      .string()
      .regex(/^\d{2,5}x\d{2,5}$/, 'should be like 1620x1080')
      .optional(),
    location: name.optional(),
  }),
  cameraFetch: nothing,
};

export const MEDIA_COMMANDS = {
  /** The window cannot decode the stream as it comes. */
  transcodeVideo: nothing,
  record: z.object({ on: z.boolean() }),
  saveStill: z.object({ bytes }),
  deleteMedia: z.object({ name }),
};

export const DIVE_COMMANDS = {
  /** `bytes` is the still, or empty when there is no picture. */
  mark: z.object({ bytes }),
  noteMarker: z.object({ dive: name, marker: z.int().min(0), note }),
  tick: z.object({ list: z.enum(['preDive', 'postDive']), item: z.string().max(500), done: z.boolean() }),
  listDives: nothing,
  openDive: z.object({ dive: name }),
  readDive: z.object({ dive: name, from: seconds, to: seconds }),
  renameDive: z.object({ dive: name, title: z.string().max(200) }),
  deleteDive: z.object({ dive: name }),
  exportCsv: z.object({ dive: name }),
  exportReport: z.object({ dive: name }),
  exportClip: z.object({ dive: name, from: seconds, to: seconds }),
};

export const SERVICE_COMMANDS = {
  readRegisters: nothing,
  writeRegisters: z.object({ values: z.record(name, z.number()) }),
  storeRegisters: nothing,
  backUpRegisters: nothing,
  listBackups: nothing,
  restoreBackup: z.object({ name, fromAnotherVehicle: z.boolean() }),
  setBusId: z.object({ target, kind: z.enum(['node', 'group']), id: node }),
  rebootDevice: z.object({ target }),
  customCommand: z.object({ target, flags: z.int().min(0).max(127), hex: z.string().max(800) }),
  scanBus: nothing,
  readMonitor: nothing,
  saveCapture: nothing,
  doctor: nothing,
  saveSupportBundle: nothing,
};

/** Everything that a window can ask of the station. The station checks each against its schema. */
export const COMMANDS = {
  ...FLIGHT_COMMANDS,
  ...SEAT_COMMANDS,
  ...SETUP_COMMANDS,
  ...VEHICLE_COMMANDS,
  ...CAMERA_COMMANDS,
  ...MEDIA_COMMANDS,
  ...DIVE_COMMANDS,
  ...SERVICE_COMMANDS,
};

export type CommandName = keyof typeof COMMANDS;
export type Command<Name extends CommandName = CommandName> = CommandOf<typeof COMMANDS, Name>;

/** All that a client who is only watching may ask. */
export const WATCHER_COMMANDS: readonly CommandName[] = [
  'disarm',
  'takeSeat',
  'listDives',
  'openDive',
  'readDive',
];

/** A path under the data folder, with forward slashes. */
export type SavedFile = string;

interface Results {
  listPorts: PortInfo[];
  /** The ports on which a PRO4 answered. */
  searchPorts: string[];
  listCaptureDevices: string[];
  exportSetup: SavedFile;
  /** The full path, for a host that cannot show it. */
  showInFolder: string | undefined;
  exportVehicle: SavedFile[];
  saveStill: SavedFile;
  mark: { dive: string; marker: number };
  listDives: DiveEntry[];
  openDive: Dive;
  readDive: ReplayWindow;
  exportCsv: SavedFile;
  exportReport: SavedFile;
  exportClip: SavedFile;
  readRegisters: RegisterValues;
  listBackups: BackupEntry[];
  customCommand: PacketDescription | undefined;
  scanBus: BusDevice[];
  readMonitor: MonitorReport;
  saveCapture: SavedFile;
  doctor: Check[];
  saveSupportBundle: SavedFile;
}

export type ResultOf<Name extends CommandName> = Name extends keyof Results ? Results[Name] : void;

export type Handlers<Table> = {
  [Name in keyof Table & CommandName]: (command: Command<Name>) => ResultOf<Name> | Promise<ResultOf<Name>>;
};
