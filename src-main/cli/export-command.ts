import { dirname, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Option, type Command } from 'commander';
import { TRACK_FORMATS } from '@shared/contract/dive';
import { PAPERS } from '@shared/contract/settings';
import { chosenLayout } from '@shared/display/overlay-layout';
import { UserError } from '@shared/errors';
import { paletteFor } from '@shared/sonar/palettes';
import { DEFAULT_STRENGTH } from '@shared/vision/restore';
import type { DiveExport } from '../exports/deliveries';
import { openPaperwork } from '../exports/paperwork';
import { restorePicture } from '../exports/video/restore-picture';
import { SettingsStore } from '../settings/settings-store';
import { findFfmpeg } from '../system/ffmpeg';
import { dataDirOf, deliveryFor, exportJob, reportFormatOf, type DeliveryOptions } from './export-job';
import { numberWithin, type CommonOptions } from './options';
import { interruptible, print, say } from './output';
import { writeOut } from './write-out';

interface ExportOptions extends DeliveryOptions {
  csv?: string;
  track?: string;
  from?: number;
  to?: number;
  recording?: string;
  secondCamera?: boolean;
  overlay?: string;
  restore?: boolean;
  sonar?: boolean;
}

/** The overlay comes from the settings of --data-dir, or else of the data folder that the log lies in. */
async function videoOrder(log: string, options: ExportOptions, dataDir = dataDirOf(log)) {
  const { overlay, position, restore, sonar, video } = (await SettingsStore.load(dataDir, {}, false)).current;
  const { from, to, recording, secondCamera: second } = options;
  const layout = options.overlay
    ? overlay.layouts.find(({ name }) => name === options.overlay)
    : chosenLayout(overlay);
  if (!layout)
    throw new UserError(
      `There is no overlay "${options.overlay}". There are: ${overlay.layouts.map(({ name }) => name).join(', ')}.`,
    );
  return {
    ...{ from, to, recording, second, position, layout, logo: overlay.logo },
    restore: options.restore ? restore.strength : undefined,
    sonar: options.sonar ? paletteFor({ sonar, theme: 'dark' }) : undefined,
    ffmpeg: await findFfmpeg(video.ffmpegPath),
  };
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description(
      "write a dive's telemetry as a table, its report, its track or its video; or a job's report or folder",
    )
    .argument('<dive.mcap>', "a dive's log, or a job's file (see `job list`)")
    .option('--csv <file>', 'every telemetry channel at full rate')
    .option('--semicolons', 'write the table with semicolons and decimal commas')
    .option('--report <file>', 'the report, as .pdf, .docx or .html')
    .addOption(new Option('--paper <size>', "the report's paper (default: the console's)").choices(PAPERS))
    .option('--hand-over <folder>', 'of a job: a new folder for the client')
    .option('--pack <file>', 'of a job: all of it in one file, for another computer')
    .option('--anyway', 'make it although records are damaged; it then says so')
    .option('--track <file>', 'its track and markers, as .gpx, .kml or .geojson')
    .option(
      '--video <file>',
      'its recordings as one MP4, with the overlay burnt in and the markers as chapters',
    )
    .option('--from <seconds>', 'where in the dive the video begins', numberWithin(0, 1e7))
    .option('--to <seconds>', 'where it ends', numberWithin(0, 1e7))
    .option('--recording <name>', 'only this recording')
    .option('--second-camera', "the second camera's recordings")
    .option('--overlay <name>', 'a saved layout (default: the one chosen in the console)')
    .option('--restore', 'restore colour and contrast')
    .option('--sonar', 'inset the sonar in the video')
    .addOption(new Option('--units <system>').choices(['metric', 'imperial']).default('metric'))
    .action(async (log: string, options: ExportOptions, usage: Command) => {
      // The program's own --video, which names a stream, takes the value wherever it stands.
      const { video, dataDir, json } = program.opts<CommonOptions>();
      const { csv, report, track, units, from = 0, to = Infinity } = options;
      if (/\.json$/i.test(log)) {
        if (csv || track || video || !(report || options.handOver || options.pack))
          usage.error('error: for a job, give --report FILE, --hand-over FOLDER or --pack FILE');
        return exportJob(log, options, { dataDir, json });
      }
      if (options.handOver || options.pack)
        usage.error("error: --hand-over and --pack take a job's file, not a dive");
      if (!csv && !report && !track && !video)
        usage.error('error: give --csv FILE, --report FILE, --track FILE or --video FILE.mp4');
      const trackFormat = TRACK_FORMATS.find((format) => track?.toLowerCase().endsWith(`.${format}`));
      if (track && !trackFormat)
        usage.error('error: the name after --track must end in .gpx, .kml or .geojson');
      if (video && !/\.mp4$/i.test(video))
        usage.error('error: --video writes an MP4, so its name must end in .mp4');
      if (to <= from) usage.error('error: --to must be later than --from');
      // Left alone, V8 doubles its space for new objects as a long export goes on, by 30 MB and for no gain in speed.
      setFlagsFromString('--semi-space-growth-factor=1');
      const work = interruptible();
      const { archive, dives, deliveries } = await openPaperwork(dataDirOf(log), {
        divesFolder: dirname(resolve(log)),
      });
      const id = archive.include(log);
      const dive = dives.open(id);
      const told = { damage: new Set(dive.damage), notes: new Set<string>() };
      const write = async (path: string, what: DiveExport) => {
        const made = await writeOut(
          log,
          path,
          (output) => deliveries.ofDive({ ...what, id, output, units }, work),
          work.signal,
        );
        for (const key of ['damage', 'notes'] as const) for (const text of made[key]) told[key].add(text);
      };
      if (csv) await write(csv, { kind: 'csv', semicolons: options.semicolons });
      if (report) {
        const order = {
          ...(await deliveryFor(options, dataDir ?? dataDirOf(log))),
          dive: id,
          format: reportFormatOf(report),
        };
        const writeReport = (output: string) => deliveries.diveReport({ ...order, output }, work);
        for (const text of await writeOut(log, report, writeReport, work.signal)) told.notes.add(text);
      }
      if (track) await write(track, { kind: trackFormat! });
      if (video) await write(video, { kind: 'video', ...(await videoOrder(log, options, dataDir)) });
      const damage = [...told.damage];
      const notes = [...told.notes];
      [...damage, ...notes].forEach(say);
      const written = { csv, report, track, video };
      const result = {
        ...written,
        ...((video || notes.length > 0) && { notes }),
        durationS: dive.duration,
        damage,
      };
      const names = Object.values(written).filter(Boolean).join(' and ');
      print(json, result, () => `Wrote ${names}: ${dive.duration.toFixed(1)} s of dive.`);
    });

  program
    .command('enhance')
    .description("restore a picture's colour and contrast, as the live view does")
    .argument('<picture>')
    .argument('<out.png>')
    .option('--strength <share>', 'from 0 to 1.5', numberWithin(0, 1.5), DEFAULT_STRENGTH)
    .action(async (picture: string, output: string, { strength }: { strength: number }, usage: Command) => {
      if (!/\.png$/i.test(output)) usage.error('error: the result is a PNG, so its name must end in .png');
      if (resolve(picture) === resolve(output))
        throw new UserError(`${output} is the picture itself. Choose another name.`);
      const size = await restorePicture(await findFfmpeg(), picture, output, strength);
      print(program.opts<CommonOptions>().json, { output, ...size }, () => `Wrote ${output}.`);
    });
}
