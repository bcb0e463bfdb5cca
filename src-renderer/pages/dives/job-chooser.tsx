import { Plus, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { PACK_ENDING, type JobEntry } from '@shared/contract/job-commands';
import { messageOf } from '@shared/errors';
import { ASSET_KINDS, type AssetKind } from '@shared/inspection/lists';
import type { Job } from '@shared/inspection/rows';
import { capitalised } from '@shared/text';
import { act, request } from '../../station/connection';
import { change } from '../../station/edits';
import { useSettings } from '../../station/store';
import { toast, warn } from '../../station/toast-store';
import { upload } from '../../station/upload';
import { Button, FileButton } from '../../ui/button';
import { confirm } from '../../station/question';
import { Dialog } from '../../ui/dialog';
import { Segmented, Select, Switch } from '../../ui/fields';
import { Details } from '../../ui/layout';
import { useDraft } from '../../ui/use-draft';

const jobOptions = (jobs: JobEntry[]): [string, string][] => [
  ['', 'No job'],
  ...jobs
    .filter(({ removed }) => !removed)
    .map(({ id, title, createdAt, problem }): [string, string] => [
      id,
      `${title} (${problem ? 'damaged' : createdAt.slice(0, 10)})`,
    ]),
];

function NewJob({ present, onClose }: { present: Job | undefined; onClose: () => void }) {
  const [title, setTitle] = useDraft('job');
  const [making, setMaking] = useState(false);
  const [kind, setKind] = useState<AssetKind>('pier');
  const [again, setAgain] = useState(false);
  const make = async () => {
    if (making || title.trim() === '') return;
    setMaking(true);
    const order = { title: title.trim(), ...(again ? { again: present?.id } : { kind }) };
    await act({ type: 'createJob', ...order }, () => (setTitle(''), onClose()));
    setMaking(false);
  };
  return (
    <Dialog title="New job" onClose={onClose}>
      <label className="field">
        <span>Title</span>
        <input
          maxLength={120}
          value={title}
          onChange={({ target }) => setTitle(target.value)}
          onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && void make()}
        />
      </label>
      {present && (
        <Switch
          label={`Inspect ${present.asset || present.title} again`}
          checked={again}
          onChange={setAgain}
        />
      )}
      {again ? (
        <p className="quiet">
          It gets the same parts, lists and limits. At each part, you answer what was found last time.
        </p>
      ) : (
        <Segmented
          label="Kind of asset"
          value={kind}
          options={ASSET_KINDS.map((each) => [each, capitalised(each)] as const)}
          onChange={setKind}
        />
      )}
      <Button className="primary" disabled={title.trim() === ''} onClick={() => void make()}>
        Make the job
      </Button>
    </Dialog>
  );
}

const unpack = (replace: boolean): Promise<boolean> =>
  act({ type: 'importJob', replace }, ({ title, isHere }) =>
    isHere
      ? confirm({
          title: 'This job is here already',
          text: `The findings and edits in the file take the place of those in "${title}" here. The present ones are kept in the data folder, under jobs/replaced.`,
          verb: 'Replace',
          onConfirm: () => unpack(true),
        })
      : toast({ text: `Imported "${title}".` }),
  );

export function JobChooser({ jobs, present }: { jobs: JobEntry[]; present: Job | undefined }) {
  const chosen = useSettings(({ inspection }) => inspection.job);
  const [making, setMaking] = useState(false);
  const [sent, setSent] = useState<number>();
  const take = async (file: File) => {
    setSent(0);
    await upload(file, (piece) => request({ type: 'uploadJob', ...piece }), setSent).then(
      () => unpack(false),
      (error: unknown) => warn(messageOf(error)),
    );
    setSent(undefined);
  };
  const deleted = jobs.filter(({ removed }) => removed);
  const gone = chosen && !jobs.some(({ id }) => id === chosen) ? [[chosen, '…', true] as const] : [];
  return (
    <>
      {(jobs.length > 0 || chosen) && (
        <Select
          bare
          label="Job"
          value={chosen}
          options={[...jobOptions(jobs), ...gone]}
          onChange={(job) => act({ type: 'chooseJob', job: job || null })}
        />
      )}
      <div className="pairs">
        <Button icon={Plus} onClick={() => setMaking(true)}>
          New job
        </Button>
        <FileButton accept={PACK_ENDING} disabled={sent !== undefined} onFiles={([file]) => take(file!)}>
          Import a job
        </FileButton>
      </div>
      {sent !== undefined && sent < 1 && <progress value={sent} aria-label="Importing" />}
      {!present && deleted.length > 0 && (
        <Details title={`Deleted jobs (${deleted.length})`}>
          {deleted.map((job) => (
            <div className="row tight" key={job.id}>
              <bdi className="grow">{job.title}</bdi>
              <Button icon={Undo2} onClick={() => void change('changeJob', job, { removed: false })}>
                Bring back
              </Button>
            </div>
          ))}
        </Details>
      )}
      {making && <NewJob present={present} onClose={() => setMaking(false)} />}
    </>
  );
}
