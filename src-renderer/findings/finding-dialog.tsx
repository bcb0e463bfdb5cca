import { Play, Scissors } from 'lucide-react';
import { elevationText, headingText, localText } from '@shared/display/texts';
import { formatValue, unitOf } from '@shared/display/units';
import { CLIP, MAX_NOTE } from '@shared/inspection/finding';
import type { Finding, Inspection } from '@shared/inspection/inspection';
import { placeText } from '@shared/navigation/coordinates';
import { sends } from '../station/connection';
import { change } from '../station/edits';
import { useSettings, useUnits } from '../station/store';
import { announceFile } from '../station/toast-store';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Switch } from '../ui/fields';
import { TextArea } from '../ui/text-area';
import { EntrySelect, TypeAndSeverity } from './finding-parts';
import { FindingPictures } from './finding-pictures';

interface Props {
  finding: Finding;
  inspection: Inspection;
  onClose: () => void;
  onReplay?: () => void;
}

/** Every change is saved as it is made. */
export function FindingDialog({ finding, inspection, onClose, onReplay }: Props) {
  const { dive, time, number, part, partName, note, omitted } = finding;
  const { utcMs, utcOffset, depth, elevation, heading, place, placeError } = finding;
  const units = useUnits();
  const length = (metres = NaN) => formatValue(metres, unitOf('length', units), 1);
  const coordinates = useSettings(({ position }) => position.coordinates);
  const facts = [
    localText(utcMs, utcOffset),
    `${length(depth)} deep`,
    elevation !== undefined && `${elevationText(elevation, units)} ${inspection.job.datum}`,
    headingText(heading ?? NaN, 'magnetic'),
    place && placeText(place, coordinates) + (placeError === undefined ? '' : ` ± ${length(placeError)}`),
  ];
  const clip = { dive, from: Math.max(0, time - CLIP.before), to: time + CLIP.after };
  return (
    <Dialog broad title={`Finding ${number}${omitted ? ', left out' : ''}`} onClose={onClose}>
      <div className="finding-editor">
        <FindingPictures finding={finding} />
        <div className="stack">
          {(inspection.parts.length > 0 || part) && (
            <EntrySelect
              label="Part"
              none="None"
              entries={inspection.parts}
              chosen={{ id: part, name: partName }}
              onChange={(id) => change('editFinding', finding, { part: id })}
            />
          )}
          <TypeAndSeverity finding={finding} inspection={inspection} />
          <TextArea
            label="Note"
            rows={3}
            maxLength={MAX_NOTE}
            value={note}
            onCommit={(text) => change('editFinding', finding, { note: text })}
          />
          <Switch
            label="In the report"
            checked={!omitted}
            onChange={(on) => change('editFinding', finding, { omitted: !on })}
          />
          <div className="row">
            {onReplay && (
              <Button icon={Play} className="grow" onClick={onReplay}>
                Replay
              </Button>
            )}
            <Button
              icon={Scissors}
              className="grow"
              onClick={sends({ type: 'exportClip', ...clip }, announceFile)}
            >
              Save its clip
            </Button>
          </div>
          <p className="quiet">{facts.filter(Boolean).join(' · ')}</p>
        </div>
      </div>
    </Dialog>
  );
}
