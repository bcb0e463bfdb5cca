import { useState } from 'react';
import type { Dive } from '@shared/contract/dive';
import type { OpenJob } from '@shared/inspection/inspection';
import type { JobEntry } from '@shared/inspection/job';
import { act } from '../../station/connection';
import { useStation } from '../../station/store';
import { useJobRequest } from '../../station/use-request';
import { Loading, Notice, Tabs, WidePage } from '../../ui/layout';
import { DiveList } from './dive-list';
import { FindingsPanel } from './findings-panel';
import { JobFields } from './job-fields';
import { ListsPanel } from './lists-panel';
import { PartsPanel } from './parts-panel';
import { ReadingsPanel } from './readings-panel';
import { Replay } from './replay';
import { ReportPanel } from './report-panel';

interface Props {
  jobs: JobEntry[];
  tab: string;
  onTab: (tab: string) => void;
  onOpen: (dive: string, time?: number) => void;
}

function JobTabs({ open, jobs, tab, onTab, onOpen }: Props & { open: OpenJob }) {
  return (
    <Tabs
      label="The job"
      value={tab}
      onChange={onTab}
      tabs={{
        Dives: (
          <>
            {open.problems.length > 0 && <Notice caution>{open.problems.join('\n')}</Notice>}
            <DiveList jobs={jobs} onOpen={onOpen} />
          </>
        ),
        Parts: <PartsPanel open={open} />,
        Findings: <FindingsPanel open={open} onReplay={onOpen} />,
        Readings: <ReadingsPanel open={open} />,
        'Lists and limits': <ListsPanel job={open.job} />,
        Report: <ReportPanel open={open} />,
      }}
    />
  );
}

function ChosenJob({ job, ...props }: Props & { job: string }) {
  const { result: open, error } = useJobRequest({ type: 'openJob', job });
  return (
    <WidePage side={<JobFields jobs={props.jobs} job={open?.job} />}>
      {open ? (
        <JobTabs open={open} {...props} />
      ) : (
        <div className="scroll">{error ? <Notice caution>{error}</Notice> : <Loading what="the job" />}</div>
      )}
    </WidePage>
  );
}

export default function DivesPage() {
  const [replay, setReplay] = useState<{ dive: Dive; time: number }>();
  const [tab, setTab] = useState('Dives');
  const job = useStation(({ chosenJob }) => chosenJob?.id);
  const { result: jobs = [] } = useJobRequest({ type: 'listJobs' });
  const open = (id: string, time = 0) =>
    void act({ type: 'openDive', dive: id }, (dive) => setReplay({ dive, time }));
  const close = () => setReplay(undefined);
  if (replay) return <Replay key={replay.dive.id} opened={replay.dive} from={replay.time} onClose={close} />;
  if (job) return <ChosenJob key={job} job={job} jobs={jobs} tab={tab} onTab={setTab} onOpen={open} />;
  return (
    <WidePage side={<JobFields jobs={jobs} />}>
      <div className="scroll">
        <DiveList jobs={jobs} onOpen={open} />
      </div>
    </WidePage>
  );
}
