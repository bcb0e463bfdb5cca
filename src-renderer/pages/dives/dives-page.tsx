import { useState } from 'react';
import type { Dive } from '@shared/contract/dive';
import type { JobEntry } from '@shared/contract/job-commands';
import type { Inspection } from '@shared/inspection/inspection';
import { act } from '../../station/connection';
import { useChosenJob } from '../../station/records';
import { useStation } from '../../station/store';
import { useRequest } from '../../station/use-request';
import { Loading, Notice, Tabs, WidePage } from '../../ui/layout';
import { DiveList } from './dive-list';
import { FindingsPanel } from './findings-panel';
import { JobFields } from './job-fields';
import { LastTimePanel } from './last-time-panel';
import { ListsPanel } from './lists-panel';
import { PartsPanel } from './parts-panel';
import { ReadingsPanel } from './readings-panel';
import { Replay } from './replay';
import { ReportPanel } from './report-panel';
import { TidePanel } from './tide-panel';

interface Props {
  jobs: JobEntry[];
  tab: string;
  onTab: (tab: string) => void;
  onOpen: (dive: string, time?: number) => void;
}

function JobTabs({ inspection, jobs, tab, onTab, onOpen }: Props & { inspection: Inspection }) {
  const { problems, past } = inspection.records;
  return (
    <Tabs
      label="The job"
      value={tab === 'Last time' && !past ? 'Dives' : tab}
      onChange={onTab}
      tabs={{
        Dives: (
          <>
            {problems.length > 0 && <Notice caution>{problems.join('\n')}</Notice>}
            <DiveList jobs={jobs} onOpen={onOpen} />
          </>
        ),
        Parts: <PartsPanel inspection={inspection} />,
        Findings: <FindingsPanel inspection={inspection} onReplay={onOpen} />,
        Readings: <ReadingsPanel inspection={inspection} />,
        ...(past && { 'Last time': <LastTimePanel inspection={inspection} /> }),
        Tide: <TidePanel inspection={inspection} />,
        'Lists and limits': <ListsPanel inspection={inspection} />,
        Report: <ReportPanel inspection={inspection} />,
      }}
    />
  );
}

function ChosenJob(props: Props) {
  const { inspection, error } = useChosenJob();
  return (
    <WidePage side={<JobFields jobs={props.jobs} job={inspection?.job} />}>
      {inspection ? (
        <JobTabs inspection={inspection} {...props} />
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
  const { result: jobs = [] } = useRequest(
    { type: 'listJobs' },
    useStation((state) => state.jobsRevision),
  );
  const open = (id: string, time = 0) =>
    void act({ type: 'openDive', dive: id }, (dive) => setReplay({ dive, time }));
  const close = () => setReplay(undefined);
  if (replay) return <Replay key={replay.dive.id} opened={replay.dive} from={replay.time} onClose={close} />;
  if (job) return <ChosenJob key={job} jobs={jobs} tab={tab} onTab={setTab} onOpen={open} />;
  return (
    <WidePage side={<JobFields jobs={jobs} />}>
      <div className="scroll">
        <DiveList jobs={jobs} onOpen={open} />
      </div>
    </WidePage>
  );
}
