import { SmartCamera } from '../camera/smart-camera';
import type { Context } from '../context/context';
import { Exporter } from '../exports/exporter';
import { JobImports } from '../exports/job-imports';
import { paperworkThread } from '../exports/paperwork-thread';
import { Instruments } from '../instruments/instruments';
import { SonarFeed } from '../instruments/sonar-feed';
import { SurveyOutput } from '../instruments/survey-output';
import { Checklist } from '../link/checklist';
import { CommandGate } from '../link/command-gate';
import { VehicleLink } from '../link/vehicle-link';
import { LiveLog } from '../log/live-log';
import { SupportBundle } from '../maintenance/support-bundle';
import { Workshop } from '../maintenance/workshop';
import { ChartLibrary } from '../maps/chart-library';
import { Gallery } from '../media/gallery';
import { LiveVideo } from '../media/live-video';
import { Recordings } from '../media/recordings';
import { Dives } from '../records/live/dives';
import { GaugeReadings } from '../records/live/gauge-readings';
import { JobInHand } from '../records/live/job-in-hand';
import { Lesson } from '../records/live/lesson';
import { Markers } from '../records/live/markers';
import { Setup } from '../setup/setup';
import { SetupFile } from '../setup/setup-file';
import { VehicleInUse } from '../vehicles/vehicle-in-use';
import type { VehicleLibrary } from '../vehicles/vehicle-library';
import type { Workbench } from '../vehicles/workbench';

/** Makes every service, each after those that it uses. */
export function createServices(context: Context, library: VehicleLibrary, bench: Workbench) {
  const link = new VehicleLink(context, library);
  const checklist = new Checklist(context, link);
  const vehicles = new VehicleInUse(context, library, link, bench);
  const log = new LiveLog(context, link, () => vehicles.bench.files);
  const instruments = new Instruments(context, link, log);
  const sonar = new SonarFeed(context, link, instruments, log);
  const video = new LiveVideo(context);
  const gallery = new Gallery(context, log);
  const recordings = new Recordings(context, video, gallery, log, () => sonar.bitRate);
  const paperwork = paperworkThread(context.options.dataDir);
  const job = new JobInHand(context, paperwork, log, recordings);
  const camera = new SmartCamera(context, video, gallery);
  const workshop = new Workshop(context, link);
  return {
    link,
    checklist,
    vehicles,
    log,
    instruments,
    sonar,
    video,
    gallery,
    recordings,
    paperwork,
    job,
    workshop,
    gate: new CommandGate(context, link, checklist),
    setup: new Setup(context, link),
    setupFile: new SetupFile(context, vehicles),
    support: new SupportBundle(context, workshop, vehicles, instruments),
    survey: new SurveyOutput(context),
    camera,
    lesson: new Lesson(context, paperwork, job),
    charts: new ChartLibrary(context),
    dives: new Dives(context, paperwork, log, checklist),
    markers: new Markers(context, paperwork, log, job, gallery, recordings, camera),
    readings: new GaugeReadings(context, paperwork, job, instruments),
    exporter: new Exporter(context, paperwork, log, recordings),
    imports: new JobImports(context, paperwork, job, gallery),
  };
}

export type Services = ReturnType<typeof createServices>;
