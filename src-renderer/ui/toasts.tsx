import { Download, FolderOpen, X } from 'lucide-react';
import type { SavedFile } from '@shared/contract/commands';
import { act, fileUrl, sends } from '../station/connection';
import { useStation } from '../station/store';
import { dismiss, toast, useToasts } from '../station/toast-store';
import { Button } from './button';

export function ShowInFolder({ file }: { file: SavedFile }) {
  const show = () =>
    void act({ type: 'showInFolder', path: file }, (path) => path && toast({ text: `It is at ${path}` }));
  return <Button icon={FolderOpen} aria-label="Show in folder" onClick={show} />;
}

export function SaveCopy({ file }: { file: SavedFile }) {
  return (
    <a className="button" href={fileUrl(file)} download={file.split('/').at(-1)} aria-label="Save a copy">
      <Download size={18} aria-hidden />
    </a>
  );
}

/** Passing messages, and the progress of long work. */
export function Toasts() {
  const { toasts } = useToasts();
  const longWork = useStation((state) => state.longWork);
  return (
    <div className="toasts" role="status">
      {longWork.map(({ id, label, progress }) => (
        <div className="toast" key={id}>
          <label className="grow">
            {label}
            <progress value={progress} />
          </label>
          <Button onClick={sends({ type: 'cancelWork', id })}>Cancel</Button>
        </div>
      ))}
      {toasts.map((entry) => (
        <div className={entry.tone ? 'toast tone-caution' : 'toast'} key={entry.text}>
          <span className="grow">{entry.text}</span>
          {entry.undo && <Button onClick={() => (dismiss(entry), entry.undo!())}>Undo</Button>}
          {entry.file && !entry.folder && <SaveCopy file={entry.file} />}
          {entry.file && <ShowInFolder file={entry.file} />}
          <Button icon={X} aria-label="Dismiss" onClick={() => dismiss(entry)} />
        </div>
      ))}
    </div>
  );
}
