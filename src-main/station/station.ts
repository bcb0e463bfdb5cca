import { join } from 'node:path';
import type { Channel, StationEvent } from '@shared/contract/channel';
import type { COMMANDS, Handlers, SEAT_COMMANDS } from '@shared/contract/commands';
import { instrumentsInUse } from '@shared/contract/instruments';
import { messageOf } from '@shared/errors';
import { realEquipment } from '../equipment/real-equipment';
import { SettingsStore } from '../settings/settings-store';
import { SurfacePressure } from '../settings/surface-pressure';
import { SimulatedEquipment } from '../simulator/simulated-equipment';
import { withoutCredentials } from '../system/network';
import { COMMAND_LINE_VEHICLE, VehicleLibrary } from '../vehicles/vehicle-library';
import type { Workbench } from '../vehicles/workbench';
import { FfmpegFinder } from '../video/ffmpeg';
import { CameraCommands } from './camera-commands';
import { ChartCommands, NO_CHARTS } from './chart-commands';
import { DiveCommands } from './dive-commands';
import { FindingCommands } from './finding-commands';
import { FlightCommands } from './flight-commands';
import { HandOverCommands } from './hand-over-commands';
import { InstrumentCommands } from './instrument-commands';
import { JobCommands } from './job-commands';
import { MaintenanceCommands } from './maintenance-commands';
import { MediaCommands } from './media-commands';
import { publicSettings, SetupCommands } from './setup-commands';
import { openFirstVehicle, VehicleCommands } from './vehicle-commands';
import { VideoCommands } from './video-commands';
import { Checklist } from './wiring/checklist';
import { Clients, type Connection, type StationCommand } from './wiring/clients';
import type { Context, StationOptions } from './wiring/context';
import { LongWork } from './wiring/long-work';
import { PublishedState } from './wiring/published-state';
import { SurveyOutput } from './wiring/survey-output';
import { VehicleLink } from './wiring/vehicle-link';

/** Everything behind the window. It knows nothing of Electron or HTTP: a host gives it channels. */
export class Station {
  readonly published: PublishedState;
  readonly vehicleLink: VehicleLink;
  private readonly context: Context;
  private readonly instruments: InstrumentCommands;
  private readonly video: VideoCommands;
  private readonly vehicles: VehicleCommands;
  private readonly media: MediaCommands;
  private readonly camera: CameraCommands;
  private readonly charts: ChartCommands;
  private readonly survey: SurveyOutput;
  private readonly dives: DiveCommands;
  private readonly jobs: JobCommands;
  private readonly handOver: HandOverCommands;
  private readonly handlers: Handlers<Omit<typeof COMMANDS, keyof typeof SEAT_COMMANDS>>;
  private closing: Promise<void> | undefined;

  static async start(options: StationOptions): Promise<Station> {
    // First, since it takes as long as all the rest. Most users have chosen no path.
    const finder = new FfmpegFinder();
    finder.find('').catch(() => {});
    const settings = await SettingsStore.load(options.dataDir, options.overrides);
    const library = new VehicleLibrary(join(options.dataDir, 'vehicles'), options.vehicleFiles);
    const { bench, problem } = await openFirstVehicle(
      library,
      options.vehicleFiles?.length ? COMMAND_LINE_VEHICLE : settings.current.vehicle,
    );
    const station = new Station(options, settings, library, bench, finder);
    if (settings.problem) station.published.raise('settings', 'caution', settings.problem);
    if (problem) station.published.raise('vehicle', 'alarm', problem);
    await station.vehicles.list();
    for (const work of [station.vehicleLink.reconnect(), station.video.update(), station.media.open()])
      work.catch((error) => station.survive(error));
    return station;
  }

  private constructor(
    options: StationOptions,
    settings: SettingsStore,
    library: VehicleLibrary,
    bench: Workbench,
    finder: FfmpegFinder,
  ) {
    const published = new PublishedState({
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
        instruments: [],
        alarms: [],
        charts: NO_CHARTS,
        flown: null,
        jobs: [],
      },
      ...{
        video: { phase: 'connecting' },
        secondVideo: { phase: 'off' },
        camera: null,
        recording: { phase: 'off' },
        media: [],
      },
      ...{
        dive: null,
        divesRevision: 0,
        chosenJob: null,
        jobsRevision: 0,
        checklist: { automatic: [], preDive: [], postDive: [] },
      },
    });
    const clients = new Clients((command) => this.carryOut(command));
    published.on('patch', (patch) => clients.broadcast({ type: 'state', patch }));
    published.on('notice', (text) => clients.broadcast({ type: 'notice', text }));
    clients.on('joined', (client) => client.send({ type: 'state', patch: published.state }));

    const ffmpeg = () => finder.find(settings.current.video.ffmpegPath);
    const real = realEquipment(new SurfacePressure(options.dataDir), options.overrides?.camera !== undefined);
    const simulator = new SimulatedEquipment(ffmpeg, options.overrides?.video && real);
    const equipment = { vehicle: real, none: real, simulator };
    const context: Context = {
      options,
      settings,
      published,
      clients,
      longWork: new LongWork(published),
      ffmpeg,
      equipment: () => equipment[settings.current.connection.kind],
      instruments: () => instrumentsInUse(settings.current, options.instruments),
    };
    this.published = published;
    this.context = context;
    const vehicleLink = (this.vehicleLink = new VehicleLink(context, library));
    const checklist = new Checklist(context, vehicleLink);
    this.instruments = new InstrumentCommands(context, vehicleLink);
    this.charts = new ChartCommands(context, vehicleLink);
    this.survey = new SurveyOutput(context, vehicleLink);
    this.video = new VideoCommands(context);
    this.vehicles = new VehicleCommands(context, library, vehicleLink, bench);
    this.media = new MediaCommands(context, this.video, vehicleLink);
    this.camera = new CameraCommands(context, this.video, this.media, vehicleLink);
    this.dives = new DiveCommands(
      context,
      vehicleLink,
      this.media,
      this.vehicles,
      this.instruments,
      checklist,
    );
    this.jobs = new JobCommands(context, this.dives);
    this.handOver = new HandOverCommands(context, vehicleLink, this.dives, this.jobs, this.media);
    this.handlers = {
      ...new FlightCommands(context, vehicleLink, checklist).handlers,
      ...new SetupCommands(context, vehicleLink, this.vehicles).handlers,
      ...new MaintenanceCommands(context, vehicleLink, this.vehicles, this.instruments).handlers,
      ...this.instruments.handlers,
      ...this.charts.handlers,
      ...this.video.handlers,
      ...this.vehicles.handlers,
      ...this.media.handlers,
      ...this.camera.handlers,
      ...this.dives.handlers,
      ...this.jobs.handlers,
      ...this.handOver.handlers,
      ...new FindingCommands(context, vehicleLink, this.dives, this.jobs, this.media, this.instruments)
        .handlers,
    };
  }

  connect(channel: Channel<StationEvent>, secondKey?: string): Connection {
    return this.context.clients.connect(channel, secondKey);
  }

  /** For a command that the host itself has made. A window's go through `connect`, and are checked. */
  carryOut(command: StationCommand): unknown {
    return (this.handlers[command.type] as (command: StationCommand) => unknown)(command);
  }

  /** Zero thrust at once, as before the computer sleeps. */
  async halt(): Promise<void> {
    await this.vehicleLink.session?.halt();
  }

  /** For an error that nothing caught. Whatever broke, the vehicle stops and the console stays up. */
  survive(error: unknown): void {
    // First, since writing to a Windows console waits for as long as text is selected in it.
    void this.halt();
    console.error(
      withoutCredentials(error instanceof Error ? (error.stack ?? error.message) : String(error)),
    );
    this.published.raise(
      'internal',
      'alarm',
      withoutCredentials(`Disarmed: Leadline met an internal error (${messageOf(error)}).`),
    );
  }

  /** The vehicle is stopped first. */
  close(): Promise<void> {
    return (this.closing ??= (async () => {
      await this.halt();
      await Promise.all([this.media.close(), this.jobs.close()]);
      await this.vehicleLink.close();
      await this.context.longWork.cancelAll();
      await Promise.all([
        this.camera.close(),
        this.instruments.close(),
        this.charts.close(),
        this.handOver.close(),
        this.survey.update(''),
        this.video.close(),
        this.dives.close(),
        this.context.settings.flush(),
      ]);
    })());
  }
}
