import { Flag, Pencil } from 'lucide-react';
import { useState } from 'react';
import { concatBytes, NO_BYTES } from '@shared/bytes';
import { partAt, type Dive } from '@shared/contract/dive';
import { clockText } from '@shared/display/texts';
import type { Finding } from '@shared/inspection/inspection';
import { BLANK_JOB } from '@shared/inspection/job';
import { FindingDialog } from '../../panels/finding-dialog';
import { FindingPicture, NoteField } from '../../panels/finding-parts';
import { ReadingText, TypedReading } from '../../panels/readings';
import type { SonarScreen } from '../../sonar/screen';
import { act } from '../../station/connection';
import { useJobRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { LongList } from '../../ui/long-list';
import { presentMoment } from '../../video/overlay-canvas';
import { captureSonar, stillOf } from '../../video/still';
import type { Playback } from './playback';
import { LeaveOut } from './readings-panel';

/** The recorded frame at the playhead, with the overlay as it then stood. */
async function captureReplay(dive: Dive, playback: Playback): Promise<Uint8Array> {
  const frame = await playback.frame();
  const { feed, store } = playback;
  if (!frame) return NO_BYTES;
  const { time, instruments } = store.getState();
  return stillOf(frame, {
    ...presentMoment(),
    utcMs: Date.parse(dive.startedAt) + 1000 * time,
    utcOffset: dive.utcOffset,
    job: dive.job,
    part: partAt(dive, time),
    instruments,
    channels: dive.channels,
    read: (channel) => feed.read(channel),
  });
}

interface Props {
  dive: Dive;
  playback: Playback;
}

function useInspection({ id: dive }: Dive) {
  const { result } = useJobRequest({ type: 'inspectDive', dive });
  return result ?? { job: BLANK_JOB, findings: [], readings: [] };
}

export function ReplayFindings({ dive, playback, sonar }: Props & { sonar?: SonarScreen }) {
  const { job, findings } = useInspection(dive);
  const [editing, setEditing] = useState<number>();
  const [adding, setAdding] = useState(false);
  const numberOf = (id: number) => dive.markers.findIndex((marker, i) => (marker.id ?? i) === id) + 1 || '';
  const edited = findings.find(({ id }) => id === editing);
  const add = async () => {
    setAdding(true);
    playback.store.setState({ playing: false });
    const { time } = playback.store.getState();
    const still = await captureReplay(dive, playback).catch(() => NO_BYTES);
    const bytes = concatBytes([still, sonar ? await captureSonar(sonar) : NO_BYTES]);
    await act({ type: 'addFinding', dive: dive.id, time, bytes, sonarFrom: still.length }, setEditing);
    setAdding(false);
  };
  const row = (finding: Finding) => {
    const { id, time } = finding;
    const number = numberOf(id);
    return (
      <li className="row tight" key={id}>
        <Button
          className="marker-button"
          aria-label={`Go to marker ${number}, at ${clockText(time)}`}
          onClick={() => playback.seek(time)}
        >
          <FindingPicture bare finding={finding} />
          {clockText(time)}
        </Button>
        <NoteField label={`Note for marker ${number}`} finding={finding} />
        <Button icon={Pencil} aria-label={`Edit marker ${number}`} onClick={() => setEditing(id)} />
      </li>
    );
  };
  return (
    <>
      <Button icon={Flag} disabled={adding} onClick={() => void add()}>
        Add a finding here
      </Button>
      <LongList items={findings} className="stack">
        {row}
      </LongList>
      {edited && (
        <FindingDialog
          key={edited.id}
          title={`Marker ${numberOf(edited.id)}`}
          finding={edited}
          job={job}
          onClose={() => setEditing(undefined)}
        />
      )}
    </>
  );
}

export function ReplayReadings({ dive, playback }: Props) {
  const { job, readings } = useInspection(dive);
  return (
    <>
      <TypedReading
        ranges={job.ranges}
        at={() => ({ dive: dive.id, time: playback.store.getState().time })}
      />
      <LongList items={readings} className="stack">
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
