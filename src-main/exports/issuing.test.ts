// @module-tag slow
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterEach, expect, it } from 'vitest';
import { converted, folderWithJob, JOB_ID, pdfText } from '../../e2e/support/jobs';
import { cleanUp, leadline } from '../../e2e/support/processes';
import { idOf, pier, recordsIn } from '../../e2e/support/records';

afterEach(cleanUp);

it.each(['pdf', 'docx'])("opens a pier's %s report with what the owner must act on", async (format) => {
  const records = await recordsIn();
  const { job: again } = await pier(records, { bents: 20, findings: 6 });
  const { file, job } = await pier(records, { findings: 12, again });
  const { earlier } = records.see(job);
  const missed = earlier.find(({ part }) => part).id;
  records.editor.change('findings', missed, { severity: idOf(records.see(again).severities, 'Severe') });
  records.jobs.answer({ job, finding: missed, answer: 'unseen' });
  const report = join(records.dataDir, `r.${format}`);
  expect(await leadline('export', file, '--report', report)).toMatchObject({ status: 0, stderr: '' });
  const text = await pdfText(format === 'pdf' ? report : join(await converted(report, 'pdf'), 'r.pdf'));
  for (const said of [
    /DRAFT/,
    /100 of 120 parts inspected/,
    /7-E\s+Major\s+Major\s+Steel 8\.80 mm, 45\.0 % lost/,
  ])
    expect(text.split('\f')[0]).toMatch(said);
  for (const said of [
    /Moored vessel\s+12\s+4-A to 5-F\s+No rating was given\s+8\s+19-E to 20-F/,
    /Totals by group[^]*Recommendations[^]*Plan[^]*\bB(\s+\w\w?\??){3}\s+X\s+X[^]*Scope[^]*Method/,
    /7-E\s+16\.00 mm\s+8\.80 mm\s+11\.65 mm\s+45\.0 % lost\s+9\.60 mm\s+0\.40 mm/,
    /Elevation\s+[−+]\d\.\d m MLLW/,
    /The worst parts[^]*of\s+last\s+time\s+\(Severe\):\s+not\s+seen[^]*Totals by group/,
    /Earlier findings[^]*\d of 2024-03-01/,
  ])
    expect(text).toMatch(said);
});

it('keeps an issued report unchanged, is a draft once the job changes, and lists the changes in the next revision', async () => {
  const { at, dataDir, jobFile } = folderWithJob({ notes: ['Rust', 'A private remark'] });
  const issue = (checker = 'Second') =>
    leadline(
      'job',
      'issue',
      jobFile,
      '--number',
      'R/12',
      '--author',
      'First',
      '--checker',
      checker,
      '--json',
    );
  const exported = async () => (
    await leadline('export', jobFile, '--report', at('r.pdf')),
    readFileSync(at('r.pdf'))
  );
  expect((await issue('first ')).stderr).toMatch(/second person/);
  const { file: first } = JSON.parse((await issue()).stdout);
  const bytes = readFileSync(first);
  expect(await pdfText(first)).toMatch(/REPORT R\/12, REVISION 1[^]*Written by First, and checked by Second/);
  expect(await pdfText(first)).not.toMatch(/draft/i);
  expect([(await exported()).equals(bytes), (await issue()).stderr]).toEqual([
    true,
    expect.stringMatching(/Nothing has changed/),
  ]);

  const { see, editor } = await recordsIn(dataDir);
  const { findings, parts, severities } = see(JOB_ID);
  editor.change('findings', findings[3].id, { omitted: true });
  editor.change('findings', findings[2].id, { severity: idOf(severities, 'Minor') });
  editor.change('parts', parts[3].id, { rating: 'sound' });
  await exported();
  expect(await pdfText(at('r.pdf'))).toMatch(/DRAFT/);
  const { file: second } = JSON.parse((await issue()).stdout);
  const text = await pdfText(second);
  for (const said of [
    /REVISION 2/,
    /Finding 3\s+Was Moderate, and is now Minor/,
    /Finding 4\s+Withdrawn/,
    /Part Anode 1\s+Was Not rated, and is now No defects/,
  ])
    expect(text).toMatch(said);
  await leadline('export', jobFile, '--hand-over', at('out'));
  expect([
    readFileSync(first).equals(bytes),
    readFileSync(at('out', 'report.pdf')).equals(readFileSync(second)),
  ]).toEqual([true, true]);
  appendFileSync(second, ' ');
  expect((await leadline('export', jobFile, '--report', at('r.pdf'))).stderr).toMatch(/has been changed/);
});

it('takes a dive and a tide from the command line, and gives an elevation only where there are levels', async () => {
  const { at, dataDir } = folderWithJob();
  for (const name of ['first.json', 'second.json']) rmSync(at('dives', name));
  const { file } = JSON.parse((await leadline('job', 'new', 'Pier', '--data-dir', dataDir, '--json')).stdout);
  for (const dive of ['first', 'second'])
    expect(await leadline('job', 'add', file, '--dive', dive)).toMatchObject({ status: 0 });
  writeFileSync(
    at('tide.csv'),
    'Date Time, Prediction\n2026-03-01 01:54,10\n2026-03-01 02:00,10\n2026-03-01 02:06,46\n',
  );
  const tide = (...facts) => leadline('job', 'tide', file, at('tide.csv'), '--datum', 'MLLW', ...facts);
  expect(await tide('--unit', 'ft')).toMatchObject({ status: 1, stderr: expect.stringContaining('--zone') });
  expect((await tide('--unit', 'ft', '--zone', '-08:00')).stdout).toMatch(/no elevation: 3 of 6/);
  await leadline('export', file, '--hand-over', at('out'));
  const { data } = Papa.parse(readFileSync(at('out', 'findings.csv'), 'utf8').trim(), { header: true });
  // At 12 s the water stands at 11.2 ft, and the finding is 3.19 m down.
  expect([1, 4].map((i) => data[i]['Elevation (m above MLLW)'])).toEqual(['0.23', '']);
  expect(readdirSync(at('out', 'videos'))).toEqual(['dive-1.mp4']);
});
