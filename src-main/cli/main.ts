import { Command, CommanderError } from 'commander';
import { messageOf } from '@shared/errors';
import { hideSecrets } from '@shared/video/stream-address';
import { version } from '../../package.json';
import { withoutCredentials } from '../system/network';
import { endAllThreads } from '../system/thread-ending';
import { addChartCommand } from './chart-command';
import { addConsoleCommands } from './console-commands';
import { addEquipmentCommands } from './equipment-commands';
import { addExportCommand } from './export-command';
import { addInstrumentCommands } from './instrument-commands';
import { addJobCommand } from './job-command';
import { withCommonOptions, type CommonOptions } from './options';
import { say } from './output';
import { addStepCommands } from './step-commands';
import { addVehicleCommands } from './vehicle-commands';

const FAILED = 1;
const WRONG_USAGE = 2;

const program: Command = withCommonOptions(new Command('leadline'))
  .description('A pilot console for VideoRay ROVs. With no command, opens the desktop console.')
  .version(version)
  .configureHelp({ showGlobalOptions: true })
  .exitOverride()
  .hook('preAction', () => {
    const { video = '', port = '' } = program.opts<CommonOptions>();
    // On Linux and macOS the title takes the place of the arguments, which any user can read.
    if (hideSecrets(video) !== video || withoutCredentials(port) !== port) process.title = 'leadline';
  });
for (const add of [
  addConsoleCommands,
  addEquipmentCommands,
  addInstrumentCommands,
  addVehicleCommands,
  addStepCommands,
  addExportCommand,
  addJobCommand,
  addChartCommand,
])
  add(program);

// A reader such as `head` may leave early.
process.stdout.on('error', () => {});

program
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) say(withoutCredentials(messageOf(error)));
    process.exitCode = error instanceof CommanderError ? error.exitCode && WRONG_USAGE : FAILED;
  })
  .finally(() => process.stdout.write('', () => void endAllThreads().then(() => process.exit())));
