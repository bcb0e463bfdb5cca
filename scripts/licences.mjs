import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './prepare.mjs';

const FFMPEG = `ffmpeg is shipped as a separate program under the GNU General Public License, version 3 (https://www.gnu.org/licenses/gpl-3.0.txt).
Its source is at https://ffmpeg.org. Each library beside it, in resources/ffmpeg, keeps its own licence.
Electron's and Chromium's licences lie beside the program.`;

/** The licence of every package that has a file among the bundles' `inputs`, and of serialport. */
export function licenceNotices(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders, 'node_modules/serialport'].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
    const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(ROOT, folder, file), 'utf8') : ''}`;
  });
  return [FFMPEG, ...notices].join(`\n\n${'-'.repeat(80)}\n`);
}
