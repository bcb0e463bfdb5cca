import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { percentile } from '../../src-shared/maths/scalar';
import { leadline } from '../support/processes';
import { pier, recordsIn } from '../support/records';

export async function reports(report) {
  const records = await recordsIn();
  const still = join(records.dataDir, 'still.jpg');
  const making = '-v error -f lavfi -i testsrc2=s=1920x1080,noise=alls=12 -frames:v 1 -q:v 2';
  execFileSync('ffmpeg', [...making.split(' '), still]);
  const { file } = await pier(records, { bents: 100, findings: 200, still });
  for (const format of ['pdf', 'docx', 'html']) {
    const output = join(records.dataDir, `report.${format}`);
    const seconds = [];
    for (let run = 0; run < 3; run++) {
      const from = performance.now();
      const { status, stderr } = await leadline('export', file, '--report', output);
      if (status !== 0) throw new Error(stderr);
      seconds.push((performance.now() - from) / 1000);
    }
    report(`600 parts and 200 findings with 1080p stills, as ${format}`, percentile(seconds, 0.5), 's', {
      most: 30,
    });
    if (format === 'pdf') report('  its size', statSync(output).size / 1e6, 'MB');
  }
}
