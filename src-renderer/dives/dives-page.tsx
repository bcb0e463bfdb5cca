import { Play, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { clockText } from '@shared/contract/overlay';
import { formatValue } from '@shared/contract/units';
import type { Dive, DiveEntry } from '@shared/dives/dive';
import { sum } from '@shared/maths/scalar';
import { JobFields } from '../setup/job-panel';
import { act } from '../station/connection';
import { useStation, useUnit } from '../station/store';
import { useRequest } from '../station/use-request';
import { Button } from '../ui/button';
import { confirm } from '../ui/confirm';
import { TextField } from '../ui/fields';
import { Notice, WidePage } from '../ui/layout';
import { formatBytes, formatDate } from '../ui/readout';
import { ShowInFolder } from '../ui/toasts';
import { Replay } from './replay';

function Entry({ entry, onOpen }: { entry: DiveEntry; onOpen: () => void }) {
  const { id, title, startedAt, duration, maxDepth, vehicle, simulated, job, bytes, problem } = entry;
  const unit = useUnit('length');
  const live = useStation(({ dive }) => dive === id);
  const facts = [
    live ? 'Logging now' : clockText(duration),
    `${formatValue(maxDepth ?? NaN, unit, 1)} deep`,
    simulated ? `${vehicle} (simulated)` : vehicle,
    job.title,
    formatBytes(bytes),
  ];
  const remove = () =>
    confirm({
      title: 'Delete this dive?',
      text: `The log of ${formatDate(startedAt)} cannot be brought back. Its recordings and stills stay in the gallery.`,
      verb: 'Delete',
      onConfirm: () => act({ type: 'deleteDive', dive: id }),
    });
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
      <ShowInFolder file={`dives/${id}.mcap`} />
      <Button icon={Trash2} aria-label="Delete" disabled={live} onClick={remove} />
    </li>
  );
}

function DiveList({ onOpen }: { onOpen: (id: string) => void }) {
  const { result: dives, error } = useRequest(
    { type: 'listDives' },
    useStation((state) => state.divesRevision),
    3000,
  );
  return (
    <WidePage side={<JobFields />}>
      <div className="scroll">
        <h2>
          {dives
            ? `${dives.length} ${dives.length === 1 ? 'dive' : 'dives'}, ${formatBytes(sum(dives.map(({ bytes }) => bytes)))}`
            : 'Reading the dives…'}
        </h2>
        {error && <Notice caution>{error}</Notice>}
        {dives?.length === 0 && (
          <Notice>No dives yet. Every connection to a vehicle is logged by itself.</Notice>
        )}
        <ul className="list">
          {dives?.map((entry) => (
            <Entry key={entry.id} entry={entry} onOpen={() => onOpen(entry.id)} />
          ))}
        </ul>
      </div>
    </WidePage>
  );
}

export default function DivesPage() {
  const [dive, setDive] = useState<Dive>();
  const open = (id: string) => void act({ type: 'openDive', dive: id }, setDive);
  if (!dive) return <DiveList onOpen={open} />;
  // A dive that is still being logged keeps the length that it had when it was opened.
  const refresh = () =>
    void act({ type: 'openDive', dive: dive.id }, ({ title, markers }) =>
      setDive((shown) => shown && { ...shown, title, markers }),
    );
  return <Replay key={dive.id} dive={dive} onClose={() => setDive(undefined)} onChange={refresh} />;
}
