import { FileText, FolderOutput, Package, Trash2 } from 'lucide-react';
import { REPORT_FORMATS, type ReportFormat } from '@shared/contract/job-commands';
import { kept, type OpenJob } from '@shared/inspection/inspection';
import { LogoField } from '../../panels/logo-field';
import { act, sends } from '../../station/connection';
import { announceFile, announceFolder } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { confirmDeletion } from '../../ui/confirm';
import { Notice, Section } from '../../ui/layout';
import { SettingChoice, SettingSwitch, SettingText } from '../../ui/setting-fields';
import { TextArea } from '../../ui/text-area';

const FORMAT_NAMES = { pdf: 'PDF', docx: 'Word', html: 'HTML' };

export function ReportButtons({ onChoose }: { onChoose: (format: ReportFormat) => unknown }) {
  return (
    <div className="row tight" role="group" aria-label="Write the report">
      {REPORT_FORMATS.map((format) => (
        <Button
          key={format}
          icon={FileText}
          className="grow"
          aria-label={`Report as ${FORMAT_NAMES[format]}`}
          onClick={() => onChoose(format)}
        >
          {FORMAT_NAMES[format]}
        </Button>
      ))}
    </div>
  );
}

export const SemicolonSwitch = () => (
  <SettingSwitch label="Table with decimal commas" setting="csvSemicolons" />
);

/** They are the company's, and so the same for every report. */
export const ReportLook = () => (
  <>
    <SettingText label="Your company" setting="report.company" maxLength={120} />
    <LogoField />
    <SettingChoice label="Paper" setting="report.paper" options={{ a4: 'A4', letter: 'Letter' }} />
  </>
);

export function ReportPanel({ open: { job: chosen, parts, findings } }: { open: OpenJob }) {
  const { id: job, title, conclusion } = chosen;
  const loose = [
    ['Findings with no severity', kept(findings).filter(({ severity }) => !severity).length],
    ['Parts not yet inspected', parts.filter(({ inspected }) => !inspected).length],
  ].filter(([, count]) => count !== 0);
  const remove = () =>
    confirmDeletion(
      title,
      'Its parts, lists and conclusion cannot be brought back. Its dives stay, with their findings and readings.',
      () => act({ type: 'deleteJob', job }),
    );
  return (
    <>
      {loose.length > 0 && <Notice>{loose.map((pair) => `${pair.join(': ')}.`).join(' ')}</Notice>}
      <div className="columns">
        <Section title="The report">
          <TextArea
            label="Conclusion"
            rows={5}
            maxLength={10_000}
            value={conclusion}
            onCommit={(text) => act({ type: 'changeJob', job, change: { conclusion: text } })}
          />
          <ReportLook />
          <ReportButtons onChoose={(format) => act({ type: 'exportJobReport', job, format }, announceFile)} />
        </Section>
        <div>
          <Section title="For the client">
            <p className="quiet">
              A folder with the report, videos, clips, stills, tables and tracks, and a page that plays them
              in any browser.
            </p>
            <SemicolonSwitch />
            <Button
              icon={FolderOutput}
              className="primary"
              onClick={sends({ type: 'handOver', job }, announceFolder)}
            >
              Hand over
            </Button>
          </Section>
          <Section title="For another computer">
            <p className="quiet">
              One file with the job, its dives and their recordings. Choose Import a job there.
            </p>
            <div className="pairs">
              <Button icon={Package} onClick={sends({ type: 'packJob', job }, announceFile)}>
                Pack the job
              </Button>
              <Button icon={Trash2} onClick={remove}>
                Delete the job
              </Button>
            </div>
          </Section>
        </div>
      </div>
    </>
  );
}
