import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { MAX_UPLOAD_BYTES } from '@shared/contract/commands';
import type { Finding } from '@shared/inspection/inspection';
import { act } from '../station/connection';
import { removing } from '../station/edits';
import { warn } from '../station/toast-store';
import { Button, FileButton } from '../ui/button';
import { Notice } from '../ui/layout';
import { FindingDrawing } from './finding-drawing';
import { FindingPicture } from './finding-parts';

/** One of a finding's pictures to draw on, and the rest to choose from. */
export function FindingPictures({ finding: { id: finding, pictures } }: { finding: Finding }) {
  const [chosen, setChosen] = useState<string>();
  const shown =
    pictures.find(({ name }) => name === chosen) ??
    pictures.find(({ kind }) => kind !== 'sonar') ??
    pictures[0];
  const add = async (files: File[]) => {
    for (const file of files)
      if (file.size > MAX_UPLOAD_BYTES) warn(`${file.name} is larger than 16 MB.`);
      else
        await act({
          type: 'addPicture',
          finding,
          kind: 'snapshot',
          bytes: new Uint8Array(await file.arrayBuffer()),
        });
  };
  const remove = (name: string) =>
    removing('the picture', undefined, (removed) => act({ type: 'removePicture', finding, name, removed }));
  return (
    <div className="stack">
      {shown ? (
        <FindingDrawing key={shown.name} finding={finding} picture={shown} />
      ) : (
        <Notice>It has no picture.</Notice>
      )}
      <div className="row">
        {pictures.length > 1 &&
          pictures.map((picture, i) => (
            <Button
              key={picture.name}
              className="marker-button"
              aria-label={picture.kind === 'sonar' ? 'The sonar at this moment' : `Picture ${i + 1}`}
              pressed={picture === shown}
              onClick={() => setChosen(picture.name)}
            >
              <FindingPicture bare pictures={[picture]} />
            </Button>
          ))}
        <FileButton multiple accept=".jpg,.jpeg" onFiles={add}>
          Add pictures
        </FileButton>
        {shown && (
          <Button icon={Trash2} aria-label="Remove this picture" onClick={() => remove(shown.name)} />
        )}
      </div>
    </div>
  );
}
