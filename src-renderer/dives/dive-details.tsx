import { FileSpreadsheet, FileText, Scissors } from 'lucide-react';
import { useState } from 'react';
import { clockText } from '@shared/contract/overlay';
import type { Dive } from '@shared/dives/dive';
import { act, fileUrl } from '../station/connection';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Section } from '../ui/layout';
import { announceFile } from '../ui/toast-store';
import type { Playback } from './playback';

interface Props {
  dive: Dive;
  playback: Playback;
}

export function Events({
  dive: { id, markers, alarms },
  playback,
  onChange,
}: Props & { onChange: () => void }) {
  return (
    <>
      <Section title="Markers">
        {markers.length === 0 && (
          <p className="quiet">None. Press Mark, or A on the gamepad, during a dive.</p>
        )}
        {markers.map(({ time, note, still }, marker) => (
          <div className="row tight" key={marker}>
            <Button
              className="marker-button"
              aria-label={`Go to marker ${marker + 1}`}
              onClick={() => playback.seek(time)}
            >
              {still && <img src={fileUrl(`media/${still}`)} alt="" loading="lazy" />}
              {clockText(time)}
            </Button>
            <TextField
              bare
              label={`Note for marker ${marker + 1}`}
              placeholder="Add a note"
              value={note}
              onCommit={(text) => act({ type: 'noteMarker', dive: id, marker, note: text }, onChange)}
            />
          </div>
        ))}
      </Section>
      <Section title="Alarms">
        {alarms.length === 0 && <p className="quiet">None.</p>}
        {alarms.slice(0, 200).map(({ time, text }, i) => (
          <div className="row tight" key={i}>
            <Button onClick={() => playback.seek(time)}>{clockText(time)}</Button>
            <span className="grow">{text}</span>
          </div>
        ))}
      </Section>
    </>
  );
}

export function Exports({ dive: { id: dive, duration }, playback }: Props) {
  const [[from, to], setClip] = useState([0, duration]);
  const now = () => playback.store.getState().time;
  return (
    <Section title="Export">
      <div className="row">
        <Button
          icon={FileSpreadsheet}
          className="grow"
          onClick={() => void act({ type: 'exportCsv', dive }, announceFile)}
        >
          Table (CSV)
        </Button>
        <Button
          icon={FileText}
          className="grow"
          onClick={() => void act({ type: 'exportReport', dive }, announceFile)}
        >
          Report
        </Button>
      </div>
      <div className="row">
        <Button
          className="grow"
          aria-label="Start the clip here"
          onClick={() => setClip([now(), Math.max(to, now())])}
        >
          From {clockText(from)}
        </Button>
        <Button
          className="grow"
          aria-label="End the clip here"
          onClick={() => setClip([Math.min(from, now()), now()])}
        >
          To {clockText(to)}
        </Button>
        <Button
          icon={Scissors}
          className="grow"
          onClick={() => void act({ type: 'exportClip', dive, from, to }, announceFile)}
        >
          Clip
        </Button>
      </div>
      <p className="quiet">From and To take the time at the playhead.</p>
    </Section>
  );
}
