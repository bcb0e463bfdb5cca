import { Plus } from 'lucide-react';
import { useState } from 'react';
import { PACK_ENDING } from '@shared/contract/job-commands';
import { messageOf } from '@shared/errors';
import type { Job, JobEntry } from '@shared/inspection/job';
import { ASSET_KINDS, type AssetKind } from '@shared/inspection/lists';
import { capitalised } from '@shared/text';
import { act, request } from '../../station/connection';
import { useSettings } from '../../station/store';
import { toast, warn } from '../../station/toast-store';
import { upload } from '../../station/upload';
import { Button, FileButton } from '../../ui/button';
import { confirm } from '../../ui/confirm';
import { Dialog } from '../../ui/dialog';
import { Segmented, Select, Switch } from '../../ui/fields';

const jobOptions = (jobs: JobEntry[]): [string, string, boolean?][] => [
  ['', 'No job'],
  ...jobs.map(({ id, title, createdAt, problem }): [string, string, boolean] => [
    id,
    problem ? `${id} (damaged)` : `${title} (${createdAt.slice(0, 10)})`,
    problem !== undefined,
  ]),
];

function NewJob({ present, onClose }: { present: Job | undefined; onClose: () => void }) {
  const [title, setTitle] = useState('');
  const [kind, setKind] = useState<AssetKind>('pier');
  const [again, setAgain] = useState(false);
  const make = () =>
    title.trim() &&
    void act(
      { type: 'createJob', title: title.trim(), ...(again ? { again: present?.id } : { kind }) },
      onClose,
    );
  return (
    <Dialog title="New job" onClose={onClose}>
      <label className="field">
        <span>Title</span>
        <input
          maxLength={120}
          value={title}
          onChange={({ target }) => setTitle(target.value)}
          onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && make()}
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
          It gets the same parts, lists and limits. At each part, you are shown what was found last time.
        </p>
      ) : (
        <Segmented
          label="Kind of asset"
          value={kind}
          options={ASSET_KINDS.map((each) => [each, capitalised(each)] as const)}
          onChange={setKind}
        />
      )}
      <Button className="primary" disabled={title.trim() === ''} onClick={make}>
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
      {making && <NewJob present={present} onClose={() => setMaking(false)} />}
    </>
  );
}
