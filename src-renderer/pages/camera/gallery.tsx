import { Film, Ruler, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { MediaEntry } from '@shared/contract/state';
import { act, fileUrl } from '../../station/connection';
import { useStation } from '../../station/store';
import { Button } from '../../ui/button';
import { confirmDeletion } from '../../ui/confirm';
import { Notice } from '../../ui/layout';
import { formatBytes, formatDate } from '../../ui/readout';
import { SaveCopy, ShowInFolder } from '../../ui/toasts';
import { MeasureDialog } from './measure-dialog';

const PAGE = 24;

/** It opens in the panel, so that it never covers the live picture. */
function Viewer({ entry, onClose }: { entry: MediaEntry; onClose: () => void }) {
  const { name, kind, bytes, partial } = entry;
  const [measuring, setMeasuring] = useState(false);
  const file = `media/${name}`;
  const remove = () =>
    confirmDeletion('this file', `${name} cannot be brought back.`, () => act({ type: 'deleteMedia', name }));
  return (
    <div className="stack viewer">
      {kind === 'still' ? (
        <img src={fileUrl(file)} alt={name} />
      ) : (
        <video src={fileUrl(file)} controls aria-label={name} />
      )}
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
