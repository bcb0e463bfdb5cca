import { Camera, Flag, Pencil } from 'lucide-react';
import { useState } from 'react';
import { NO_BYTES } from '@shared/bytes';
import { visitAt, type Dive } from '@shared/contract/dive';
import { clockText } from '@shared/display/texts';
import type { Finding, Inspection } from '@shared/inspection/inspection';
import { FindingDialog } from '../../findings/finding-dialog';
import { FindingPicture, NoteField } from '../../findings/finding-parts';
import { ReadingText, TypedReading } from '../../findings/readings';
import { addPictures } from '../../input/mark';
import type { SonarScreen } from '../../sonar/screen';
import { act } from '../../station/connection';
import { toast, warn } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { LongList } from '../../ui/long-list';
import { presentMoment } from '../../video/overlay-canvas';
import { captureSonar, stillOf } from '../../video/still';
import type { Playback } from './playback';
import { LeaveOut } from './readings-panel';

/** The recorded frame at the playhead, with the overlay as it then stood. */
async function captureReplay({ dive, playback, inspection }: Props): Promise<Uint8Array> {
  const frame = await playback.frame();
  const { feed, store } = playback;
  if (!frame) return NO_BYTES;
  const { time, instruments } = store.getState();
  const utcMs = Date.parse(dive.startedAt) + 1000 * time;
  return stillOf(frame, {
    ...presentMoment(),
    utcMs,
    water: { level: inspection.levelAt(utcMs), datum: inspection.job.datum },
    utcOffset: dive.utcOffset,
    job: dive.job,
    part: visitAt(dive, time)?.name,
    instruments,
    channels: dive.channels,
    read: (channel) => feed.read(channel),
  });
}

interface Props {
  dive: Dive;
  playback: Playback;
  inspection: Inspection;
}

export const onDive = <T extends { dive: string; time: number }>({ id }: Pick<Dive, 'id'>, all: T[]): T[] =>
  all.filter(({ dive }) => dive === id).sort((a, b) => a.time - b.time);

export function ReplayFindings({ sonar, ...props }: Props & { sonar?: SonarScreen }) {
  const { dive, playback, inspection } = props;
  const findings = onDive(dive, inspection.findings);
  const [editing, setEditing] = useState<string>();
  const [adding, setAdding] = useState(false);
  const edited = findings.find(({ id }) => id === editing);
  const atPlayhead = async (save: (time: number, still: Uint8Array) => Promise<unknown>) => {
    setAdding(true);
    playback.store.setState({ playing: false });
    await save(playback.store.getState().time, await captureReplay(props).catch(() => NO_BYTES));
    setAdding(false);
  };
  const add = async (time: number, still: Uint8Array) => {
    const ping = sonar && (await captureSonar(sonar));
    let finding: string | undefined;
    await act({ type: 'addFinding', dive: dive.id, time }, (id) => (finding = id));
    if (finding) await addPictures(finding, still, ping, time);
    setEditing(finding);
  };
  const addTo =
    ({ id, number }: Finding) =>
    async (time: number, still: Uint8Array) => {
      if (still.length === 0) return warn('No video was recorded at this time.');
      await addPictures(id, still, undefined, time);
      toast({ text: `The picture is added to finding ${number}.` });
    };
  const row = (finding: Finding) => {
    const { id, time, number } = finding;
    return (
      <li className="row tight" key={id}>
        <Button
          className="marker-button"
          aria-label={`Go to finding ${number}, at ${clockText(time)}`}
          onClick={() => playback.seek(time)}
        >
          <FindingPicture bare pictures={finding.pictures} />
          {clockText(time)}
        </Button>
        <NoteField label={`Note for finding ${number}`} finding={finding} />
        <Button
          icon={Camera}
          aria-label={`Add this frame to finding ${number}`}
          disabled={adding}
          onClick={() => void atPlayhead(addTo(finding))}
        />
        <Button icon={Pencil} aria-label={`Edit finding ${number}`} onClick={() => setEditing(id)} />
      </li>
    );
  };
  return (
    <>
      <Button icon={Flag} disabled={adding} onClick={() => void atPlayhead(add)}>
        Add a finding here
      </Button>
      <LongList items={findings} className="stack">
        {row}
      </LongList>
      {edited && (
        <FindingDialog
          key={edited.id}
          finding={edited}
          inspection={inspection}
          onClose={() => setEditing(undefined)}
        />
      )}
    </>
  );
}

export function ReplayReadings({ dive, playback, inspection: { job, readings } }: Props) {
  return (
    <>
      <TypedReading
        ranges={job.ranges}
        at={() => ({ dive: dive.id, time: playback.store.getState().time })}
      />
      <LongList items={onDive(dive, readings)} className="stack">
        {(reading) => (
          <li className="row tight" key={reading.id}>
            <Button onClick={() => playback.seek(reading.time)}>{clockText(reading.time)}</Button>
            <ReadingText reading={reading} />
            <LeaveOut reading={reading} />
          </li>
        )}
      </LongList>
    </>
  );
}
