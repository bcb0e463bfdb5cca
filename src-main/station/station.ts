import { join } from 'node:path';
import type { Channel, StationEvent } from '@shared/contract/channel';
import type { COMMANDS, Handlers, SEAT_COMMANDS } from '@shared/contract/commands';
import { messageOf } from '@shared/errors';
import { SettingsStore } from '../settings/settings-store';
import { withoutCredentials } from '../system/network';
import { COMMAND_LINE_VEHICLE, VehicleLibrary } from '../vehicles/vehicle-library';
import type { Workbench } from '../vehicles/workbench';
import { findFfmpeg, type Ffmpeg } from '../video/ffmpeg';
import { Board } from './board';
import { Camera } from './camera';
import { Clients, type Connection, type StationCommand } from './clients';
import type { Context, StationOptions } from './context';
import { Diving } from './diving';
import { Flying } from './flying';
import { Jobs } from './jobs';
import { Media } from './media';
import { Picture } from './picture';
import { Service } from './service';
import { publicSettings, Setup } from './setup';
import { openFirstVehicle, Vehicles } from './vehicles';

/** Everything behind the window. It knows nothing of Electron or HTTP: a host gives it channels. */
export class Station {
  readonly board: Board;
  readonly flying: Flying;
  private readonly context: Context;
  private readonly picture: Picture;
  private readonly vehicles: Vehicles;
  private readonly media: Media;
  private readonly camera: Camera;
  private readonly diving: Diving;
  private readonly handlers: Handlers<Omit<typeof COMMANDS, keyof typeof SEAT_COMMANDS>>;
  private found: { chosen: string; ffmpeg: Promise<Ffmpeg> } | undefined;
  private closing: Promise<void> | undefined;

  static async start(options: StationOptions): Promise<Station> {
    const settings = await SettingsStore.load(options.dataDir, options.overrides);
    const library = new VehicleLibrary(join(options.dataDir, 'vehicles'), options.vehicleFiles);
    const { bench, problem } = await openFirstVehicle(
      library,
      options.vehicleFiles?.length ? COMMAND_LINE_VEHICLE : settings.current.vehicle,
    );
    const station = new Station(options, settings, library, bench);
    if (settings.problem) station.board.raise('settings', 'caution', settings.problem);
    if (problem) station.board.raise('vehicle', 'alarm', problem);
    await station.vehicles.list();
    for (const work of [station.flying.reconnect(), station.picture.update(), station.media.open()])
      work.catch((error) => station.survive(error));
    return station;
  }

  private constructor(
    options: StationOptions,
    settings: SettingsStore,
    library: VehicleLibrary,
    bench: Workbench,
  ) {
    const board = new Board({
      ...{
        settings: publicSettings(settings.current),
        dataDir: options.dataDir,
        frameless: options.window !== undefined,
        vehicle: bench.state,
        vehicles: [],
      },
      ...{
        connection: { simulated: false },
        flight: null,
        routineResult: null,
        faults: [],
        alarms: [],
        jobs: [],
      },
      ...{ video: { phase: 'connecting' }, camera: null, recording: { phase: 'off' }, media: [] },
      ...{ dive: null, divesRevision: 0, checklist: { automatic: [], preDive: [], postDive: [] } },
    });
    const clients = new Clients((command) => this.carryOut(command));
    board.on('patch', (patch) => clients.broadcast({ type: 'state', patch }));
    board.on('notice', (text) => clients.broadcast({ type: 'notice', text }));
    clients.on('joined', (client) => client.send({ type: 'state', patch: board.state }));

    const context: Context = {
      options,
      settings,
      board,
      clients,
      jobs: new Jobs(board),
      ffmpeg: () => this.ffmpeg(),
    };
    this.board = board;
    this.context = context;
    this.flying = new Flying(context, library);
    this.picture = new Picture(context, this.flying.pose);
    this.vehicles = new Vehicles(context, library, this.flying, bench);
    this.media = new Media(context, this.picture, this.flying);
    this.camera = new Camera(context, this.picture, this.media, this.flying);
    this.diving = new Diving(context, this.flying, this.media, this.vehicles);
    const [setup, service] = [
      new Setup(context, this.flying, this.picture, this.vehicles),
      new Service(context, this.flying, this.vehicles),
    ];
    this.handlers = {
      ...this.flying.handlers,
      ...this.vehicles.handlers,
      ...setup.handlers,
      ...this.media.handlers,
      ...this.camera.handlers,
      ...this.diving.handlers,
      ...service.handlers,
    };
  }

  connect(channel: Channel<StationEvent>): Connection {
    return this.context.clients.connect(channel);
  }

  /** For a command that the host itself has made. A window's go through `connect`, and are checked. */
  carryOut(command: StationCommand): unknown {
    return (this.handlers[command.type] as (command: StationCommand) => unknown)(command);
  }

  /** Zero thrust at once, as before the computer sleeps. */
  async halt(): Promise<void> {
    await this.flying.session?.halt();
  }

  /** For an error that nothing caught. Whatever broke, the vehicle stops and the console stays up. */
  survive(error: unknown): void {
    // First, since writing to a Windows console waits for as long as text is selected in it.
    void this.halt();
    console.error(
      withoutCredentials(error instanceof Error ? (error.stack ?? error.message) : String(error)),
    );
    this.board.raise(
      'internal',
      'alarm',
      withoutCredentials(`Disarmed: Leadline met an internal error (${messageOf(error)}).`),
    );
  }

  /** The vehicle is stopped first. */
  close(): Promise<void> {
    return (this.closing ??= (async () => {
      await this.halt();
      await this.media.close();
      await this.flying.close();
      await this.context.jobs.cancelAll();
      await Promise.all([
        this.camera.close(),
        this.picture.close(),
        this.diving.close(),
        this.context.settings.flush(),
      ]);
    })());
  }

  /** A failure is not remembered, so that installing ffmpeg needs no restart. */
  private ffmpeg(): Promise<Ffmpeg> {
    const chosen = this.context.settings.current.video.ffmpegPath;
    if (this.found?.chosen !== chosen) {
      this.found = { chosen, ffmpeg: findFfmpeg(chosen) };
      this.found.ffmpeg.catch(() => (this.found = undefined));
    }
    return this.found.ffmpeg;
  }
}
