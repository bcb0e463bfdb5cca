import { Film, Pause, Play, Ruler, Trash2 } from 'lucide-react';
import { useRef, useState } from 'react';
import type { MediaEntry } from '@shared/contract/state';
import { clockText } from '@shared/display/texts';
import { finiteOr } from '@shared/maths/scalar';
import { act, fileUrl, sends } from '../../station/connection';
import { toast } from '../../station/toast-store';
import { useStation } from '../../station/store';
import { Button } from '../../ui/button';
import { confirmDeletion } from '../../ui/confirm';
import { Notice } from '../../ui/layout';
import { formatBytes, formatDate } from '../../ui/readout';
import { Slider } from '../../ui/slider';
import { SaveCopy, ShowInFolder } from '../../ui/toasts';
import { MeasureDialog } from './measure-dialog';

const PAGE = 24;

/** The browser's own controls would keep the keys to themselves, and with them Disarm. */
function Player({ file, name }: { file: string; name: string }) {
  const video = useRef<HTMLVideoElement>(null);
  const [{ paused, time, length }, setShown] = useState({ paused: true, time: 0, length: 0 });
  const follow = ({ currentTarget: now }: { currentTarget: HTMLVideoElement }) =>
    setShown({ paused: now.paused, time: now.currentTime, length: finiteOr(now.duration, now.currentTime) });
  const events = { onPlay: follow, onPause: follow, onTimeUpdate: follow, onDurationChange: follow };
  const toggle = () => (paused ? void video.current!.play().catch(() => {}) : video.current!.pause());
  const seek = (to: number) => (video.current!.currentTime = to);
  return (
    <>
      <video ref={video} src={fileUrl(file)} aria-label={name} disablePictureInPicture {...events} />
      <Slider
        label="Time"
        value={time}
        min={0}
        max={length || 1}
        step={0.1}
        format={clockText}
        onChange={seek}
      />
      <Button icon={paused ? Play : Pause} onClick={toggle}>
        {paused ? 'Play' : 'Pause'}
      </Button>
    </>
  );
}

const USES_NAMED = 8;

/** It opens in the panel, so that it never covers the live picture. */
function Viewer({ entry, onClose }: { entry: MediaEntry; onClose: () => void }) {
  const { name, kind, bytes, partial } = entry;
  const [measuring, setMeasuring] = useState(false);
  const file = `media/${name}`;
  const remove = () =>
    void act({ type: 'listUses', name }, (uses) => {
      const more = uses.length > USES_NAMED ? `, and ${uses.length - USES_NAMED} more` : '';
      const use = uses.length > 0 ? `It is used by ${uses.slice(0, USES_NAMED).join(', ')}${more}. ` : '';
      const undo = sends({ type: 'restoreMedia', name });
      const deleted = () => toast({ text: `Deleted ${name}.`, undo });
      confirmDeletion(
        'this file',
        `${use}It can be undone only for a few seconds.`,
        sends({ type: 'deleteMedia', name }, deleted),
      );
    });
  return (
    <div className="stack viewer">
      {kind === 'still' ? <img src={fileUrl(file)} alt={name} /> : <Player file={file} name={name} />}
      <p>
        {name} <span className="quiet">{formatBytes(bytes)}</span>
      </p>
      {kind === 'still' && (
        <Button icon={Ruler} onClick={() => setMeasuring(true)}>
          Measure
        </Button>
      )}
      {measuring && <MeasureDialog name={name} onClose={() => setMeasuring(false)} />}
      {partial && <Notice caution>This file is not whole.</Notice>}
      <div className="row">
        <Button className="grow" onClick={onClose}>
          Back to the gallery
        </Button>
        <SaveCopy file={file} />
        <ShowInFolder file={file} />
        <Button icon={Trash2} aria-label="Delete" onClick={remove} />
      </div>
    </div>
  );
}

export function Gallery() {
  const media = useStation((state) => state.media);
  const [opened, setOpened] = useState<string>();
  const [count, setCount] = useState(PAGE);
  const entry = media.find(({ name }) => name === opened);
  if (entry) return <Viewer entry={entry} onClose={() => setOpened(undefined)} />;
  if (media.length === 0)
    return (
      <Notice>
        Nothing here yet. Recordings, stills and the camera's snapshots appear as they are saved.
      </Notice>
    );
  return (
    <>
      <div className="gallery">
        {media.slice(0, count).map(({ name, kind, modifiedAt, partial }) => (
          <button key={name} type="button" onClick={() => setOpened(name)}>
            {kind === 'still' ? (
              <img src={fileUrl(`media/${name}`)} alt="" loading="lazy" decoding="async" />
            ) : (
              <Film size={36} aria-hidden />
            )}
            <span>
              {kind === 'still' ? 'Still' : 'Video'}
              {partial && ' (partial)'}
              <br />
              {formatDate(modifiedAt)}
            </span>
          </button>
        ))}
      </div>
      {media.length > count && <Button onClick={() => setCount(count + PAGE)}>Show more</Button>}
    </>
  );
}
