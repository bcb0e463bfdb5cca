import { FileSpreadsheet, Film, Route, Scissors } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { TRACK_FORMATS, type Dive } from '@shared/contract/dive';
import { clockText } from '@shared/display/texts';
import { act, sends } from '../../station/connection';
import { deliver } from '../../station/edits';
import { announceFile } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Switch } from '../../ui/fields';
import { Details } from '../../ui/layout';
import type { Playback } from './playback';
import { ReportButtons, ReportLook, SemicolonSwitch } from './report-panel';

interface Props {
  dive: Dive;
  playback: Playback;
}

export function Alarms({ dive: { alarms }, playback }: Props) {
  return (
    <>
      {alarms.length === 0 && <p className="quiet">None.</p>}
      {alarms.slice(0, 200).map(({ time, text }, i) => (
        <div className="row tight" key={i}>
          <Button onClick={() => playback.seek(time)}>{clockText(time)}</Button>
          <span className="grow">{text}</span>
        </div>
      ))}
    </>
  );
}

export function Exports({ dive: { id: dive, duration, media, track, sonar: hasSonar }, playback }: Props) {
  const [restore, setRestore] = useState(false);
  const [sonar, setSonar] = useState(false);
  const second = useStore(playback.store, (state) => state.second);
  const sound = useStore(playback.store, (state) => state.sound);
  const recordings = media.filter((entry) => entry.kind === 'video' && (entry.second ?? false) === second);
  const exportVideo = (recording?: string) =>
    void act({ type: 'exportVideo', dive, recording, second, restore, sonar }, announceFile);
  const [from, to] = useStore(playback.store, (state) => state.clip) ?? [0, duration];
  const setClip = (clip: [number, number]) => playback.store.setState({ clip });
  const now = () => playback.store.getState().time;
  return (
    <>
      <h2>Report</h2>
      <ReportButtons onChoose={(format) => deliver({ type: 'exportReport', dive, format }, announceFile)} />
      <Details title="Company, logo and paper">
        <ReportLook />
      </Details>
      <div className="row">
        <Button
          icon={FileSpreadsheet}
          className="grow"
          onClick={sends({ type: 'exportCsv', dive }, announceFile)}
        >
          Table (CSV)
        </Button>
        <Button icon={Film} className="grow" disabled={recordings.length === 0} onClick={() => exportVideo()}>
          Video
        </Button>
      </div>
      <div className="row">
        <Button
          className="grow"
          aria-label={`From ${clockText(from)}: start the clip here`}
          onClick={() => setClip([now(), Math.max(to, now())])}
        >
          From {clockText(from)}
        </Button>
        <Button
          className="grow"
          aria-label={`To ${clockText(to)}: end the clip here`}
          onClick={() => setClip([Math.min(from, now()), now()])}
        >
          To {clockText(to)}
        </Button>
        <Button
          icon={Scissors}
          className="grow"
          onClick={sends({ type: 'exportClip', dive, from, to, second, restore, sonar }, announceFile)}
        >
          Clip
        </Button>
      </div>
      <p className="quiet">From and To take the time at the playhead. Video is all that was recorded.</p>
      {track && (
        <div className="row" role="group" aria-label="Export the track">
          {TRACK_FORMATS.map((format) => (
            <Button
              key={format}
              icon={Route}
              className="grow"
              onClick={sends({ type: 'exportTrack', dive, format }, announceFile)}
            >
              {format === 'geojson' ? 'GeoJSON' : format.toUpperCase()}
            </Button>
          ))}
        </div>
      )}
      <div>
        <Switch label="Restore colour in the export" checked={restore} onChange={setRestore} />
        {hasSonar && <Switch label="Sonar in the export" checked={sonar} onChange={setSonar} />}
        <SemicolonSwitch />
        <Switch
          label="Sound in the replay"
          checked={sound}
          onChange={(on) => playback.store.setState({ sound: on })}
        />
        {media.some((entry) => entry.second) && (
          <Switch
            label="Second camera"
            checked={second}
            onChange={(on) => playback.store.setState({ second: on })}
          />
        )}
      </div>
      {recordings.length > 1 && (
        <div className="row" role="group" aria-label="Export one recording">
          {recordings.map(({ name, time, duration: length }) => (
            <Button key={name} icon={Film} onClick={() => exportVideo(name)}>
              {clockText(time)} to {length === undefined ? 'the end' : clockText(time + length)}
            </Button>
          ))}
        </div>
      )}
    </>
  );
}
