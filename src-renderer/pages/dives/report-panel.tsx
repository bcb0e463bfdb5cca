import { FileText, FolderOutput, Package, Trash2 } from 'lucide-react';
import { REPORT_FORMATS, type ReportFormat } from '@shared/contract/job-commands';
import type { Inspection } from '@shared/inspection/inspection';
import type { Job } from '@shared/inspection/rows';
import { capitalised } from '@shared/text';
import { LogoField } from '../../panels/logo-field';
import { act } from '../../station/connection';
import { change, deliver, removing } from '../../station/edits';
import { useStation } from '../../station/store';
import { announceFile, announceFolder } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Switch } from '../../ui/fields';
import { Details, Notice, Section } from '../../ui/layout';
import { SettingChoice, SettingSwitch, SettingText } from '../../ui/setting-fields';
import { TextArea } from '../../ui/text-area';
import { IssueSection } from './issue-section';
import { LooseEnds } from './loose-ends';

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

/** What the client sees only on request. */
function Extras({ job }: { job: Job }) {
  const layers = useStation(({ charts }) => charts.layers);
  return (
    <div>
      <Switch
        label="The crew's checklists and alarms"
        checked={job.showsCrew ?? false}
        onChange={(showsCrew) => change('changeJob', job, { showsCrew })}
      />
      {layers.map(({ id, name }) => (
        <Switch
          key={id}
          label={`The chart ${name}`}
          checked={job.charts.includes(id)}
          onChange={(on) =>
            change('changeJob', job, {
              charts: [...job.charts.filter((each) => each !== id), ...(on ? [id] : [])],
            })
          }
        />
      ))}
    </div>
  );
}

export function ReportPanel({ inspection }: { inspection: Inspection }) {
  const { job: chosen, parts, dives, records } = inspection;
  const { id: job, title } = chosen;
  const remove = () =>
    removing(
      title,
      dives.length + parts.length > 0
        ? 'Its dives stay, and a job that follows it keeps its history. It can be brought back from Deleted jobs.'
        : undefined,
      async (removed) =>
        (await change('changeJob', chosen, { removed })) &&
        (removed || useStation.getState().chosenJob !== null || act({ type: 'chooseJob', job })),
    );
  const prose = (key: 'conclusion' | 'recommendations' | 'scope' | 'method') => (
    <TextArea
      label={capitalised(key)}
      rows={4}
      maxLength={10_000}
      value={chosen[key]}
      onCommit={(text) => change('changeJob', chosen, { [key]: text })}
    />
  );
  return (
    <>
      {records.problems.length > 0 && (
        <Notice caution>
          <p>{records.problems.join('\n')}</p>
          <Button onClick={() => void change('changeJob', chosen, { vouchedAt: new Date().toISOString() })}>
            I have checked it
          </Button>
        </Notice>
      )}
      <LooseEnds inspection={inspection} />
      <div className="columns">
        <Section title="The report">
          {prose('conclusion')}
          {prose('recommendations')}
          <ReportButtons
            onChoose={(format) => deliver({ type: 'exportJobReport', job, format }, announceFile)}
          />
          <Details title="Scope and method">
            {prose('scope')}
            {prose('method')}
          </Details>
          <Details title="Company, logo and paper">
            <ReportLook />
          </Details>
          <Details title="Also in the report">
            <Extras job={chosen} />
          </Details>
        </Section>
        <div>
          <IssueSection inspection={inspection} />
          <Section title="For the client">
            <p className="quiet">
              A folder with the report, videos, clips, stills, tables and tracks, and a page that plays them
              in any browser.
            </p>
            <SemicolonSwitch />
            <Button
              icon={FolderOutput}
              className="primary"
              onClick={() => void deliver({ type: 'handOver', job }, announceFolder)}
            >
              Hand over
            </Button>
          </Section>
          <Section title="For another computer">
            <p className="quiet">
              One file with the job, its dives and their recordings. Choose Import a job there.
            </p>
            <div className="pairs">
              <Button icon={Package} onClick={() => void deliver({ type: 'packJob', job }, announceFile)}>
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
