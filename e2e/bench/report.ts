import { statSync } from 'node:fs';
import { percentile } from '../../src-shared/maths/scalar';
import { folderWithJob } from '../support/jobs';
import { leadline } from '../support/processes';

export async function reports(report) {
  const { at, jobFile } = folderWithJob({ findings: 200, size: '1920x1080' });
  for (const format of ['pdf', 'docx', 'html']) {
    const output = at(`report.${format}`);
    const seconds = [];
    for (let run = 0; run < 3; run++) {
      const from = performance.now();
      const { status, stderr } = await leadline('export', jobFile, '--report', output);
      if (status !== 0) throw new Error(stderr);
      seconds.push((performance.now() - from) / 1000);
    }
    report(`A report of 200 findings with 1080p stills, as ${format}`, percentile(seconds, 0.5), 's', {
      most: 30,
    });
    if (format === 'pdf') report('  its size', statSync(output).size / 1e6, 'MB');
  }
}
