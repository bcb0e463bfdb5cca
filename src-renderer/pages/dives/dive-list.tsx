import { Play, Trash2 } from 'lucide-react';
import type { DiveEntry } from '@shared/contract/dive';
import { clockText } from '@shared/display/texts';
import { formatValue } from '@shared/display/units';
import type { JobEntry } from '@shared/contract/job-commands';
import { sum } from '@shared/maths/scalar';
import { act, sends } from '../../station/connection';
import { useStation, useUnit } from '../../station/store';
import { toast } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { confirmDeletion } from '../../ui/confirm';
import { TextField } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { LongList } from '../../ui/long-list';
import { formatBytes, formatDate } from '../../ui/readout';
import { ShowInFolder } from '../../ui/toasts';

function Entry({ entry, jobs, onOpen }: { entry: DiveEntry; jobs: JobEntry[]; onOpen: () => void }) {
  const { id, title, startedAt, duration, maxDepth, vehicle, simulated, job, bytes, problem, inJob } = entry;
  const chosen = useStation(({ chosenJob }) => chosenJob?.id);
  const own = jobs.find((each) => each.id === inJob);
  const unit = useUnit('length');
  const live = useStation(({ dive }) => dive === id);
  const facts = [
    live ? 'Logging now' : clockText(duration),
    `${formatValue(maxDepth ?? NaN, unit, 1)} deep`,
    simulated ? `${vehicle} (simulated)` : vehicle,
    own ? own.id !== chosen && `In ${own.title}${own.removed ? ' (deleted)' : ''}` : job.title,
    formatBytes(bytes),
  ];
  const remove = () =>
    confirmDeletion(
      'this dive',
      `The log of ${formatDate(startedAt)} goes, with its findings and readings${own ? ` in ${own.title}` : ''}. Its recordings and stills stay in the gallery. It can be undone only for a few seconds.`,
      sends({ type: 'deleteDive', dive: id }, () =>
        toast({ text: 'The dive is deleted.', undo: sends({ type: 'restoreDive', dive: id }) }),
      ),
    );
  return (
    <li>
      <Button icon={Play} disabled={problem !== undefined} onClick={onOpen}>
        Replay
      </Button>
      <div className="grow">
        <b>{formatDate(startedAt)}</b>
        <p className={problem ? 'bad' : 'quiet'}>{problem ?? facts.filter(Boolean).join(' · ')}</p>
      </div>
      <TextField
        bare
        label="Name"
        placeholder="Name this dive"
        value={title}
        onCommit={(text) => act({ type: 'renameDive', dive: id, title: text })}
      />
      {chosen && (
        <Button
          disabled={problem !== undefined && inJob !== chosen}
          aria-label={inJob === chosen ? 'Take out of the job' : 'Add to the job'}
          onClick={sends({ type: 'moveDive', dive: id, job: inJob === chosen ? null : chosen })}
        >
          {inJob === chosen ? 'Take out' : 'Add'}
        </Button>
      )}
      <ShowInFolder file={`dives/${id}.mcap`} />
      <Button icon={Trash2} aria-label="Delete" disabled={live} onClick={remove} />
    </li>
  );
}

/** With a job chosen, its dives come first, and then those that could be put into it. */
export function DiveList({ jobs, onOpen }: { jobs: JobEntry[]; onOpen: (id: string) => void }) {
  const { result: dives, error } = useRequest(
    { type: 'listDives' },
    useStation((state) => state.divesRevision),
    3000,
  );
  const job = useStation(({ chosenJob }) => chosenJob?.id);
  if (!dives) return error ? <Notice caution>{error}</Notice> : <h2>Reading the dives…</h2>;
  const own = dives.filter(({ inJob }) => job && inJob === job);
  const others = dives.filter(({ inJob }) => !job || inJob !== job);
  const real = others.filter(({ simulated }) => !simulated);
  const practice = others.filter(({ simulated }) => simulated);
  const group = (kind: string, entries: DiveEntry[]) =>
    entries.length > 0 && (
      <Section
        title={`${entries.length} ${kind}${entries.length === 1 ? 'dive' : 'dives'}${entries === own ? ' in this job' : ''}, ${formatBytes(sum(entries.map(({ bytes }) => bytes)))}`}
      >
        <LongList items={entries}>
          {(entry) => <Entry key={entry.id} entry={entry} jobs={jobs} onOpen={() => onOpen(entry.id)} />}
        </LongList>
      </Section>
    );
  return (
    <>
      {dives.length === 0 && (
        <Notice>No dives yet. Every connection to a vehicle is logged by itself.</Notice>
      )}
      {job && own.length === 0 && (
        <Notice>
          This job has no dives yet. A dive joins it when you arm, mark or record. Add puts an earlier one in.
        </Notice>
      )}
      {group('', own)}
      {group(job ? 'other ' : '', real)}
      {group('practice ', practice)}
    </>
  );
}
