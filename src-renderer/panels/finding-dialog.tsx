import { Play, Scissors } from 'lucide-react';
import { headingText, localText } from '@shared/display/texts';
import { formatValue } from '@shared/display/units';
import { CLIP, MAX_NOTE } from '@shared/inspection/finding';
import type { Finding } from '@shared/inspection/inspection';
import type { Job } from '@shared/inspection/job';
import { placeText } from '@shared/navigation/coordinates';
import { act, fileUrl } from '../station/connection';
import { useSettings, useUnit } from '../station/store';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Select, Switch } from '../ui/fields';
import { Notice } from '../ui/layout';
import { TextArea } from '../ui/text-area';
import { announceFile } from '../station/toast-store';
import { FindingDrawing } from './finding-drawing';
import { choices, editFinding, TypeAndSeverity } from './finding-parts';

interface Props {
  title: string;
  finding: Finding;
  job: Job;
  onClose: () => void;
  onReplay?: () => void;
}

/** Every change is saved as it is made. */
export function FindingDialog({ title, finding, job, onClose, onReplay }: Props) {
  const { dive, time, still, sonar, part = '', note, omitted } = finding;
  const { utcMs, utcOffset, depth, heading, place } = finding;
  const unit = useUnit('length');
  const coordinates = useSettings(({ position }) => position.coordinates);
  const facts = [
    localText(utcMs, utcOffset),
    `${formatValue(depth ?? NaN, unit, 1)} deep`,
    headingText(heading ?? NaN, 'magnetic'),
    place && placeText(place, coordinates),
  ];
  const clip = () =>
    void act(
      { type: 'exportClip', dive, from: Math.max(0, time - CLIP.before), to: time + CLIP.after },
      announceFile,
    );
  return (
    <Dialog broad title={title} onClose={onClose}>
      <div className="finding-editor">
        {still ? <FindingDrawing finding={finding} /> : <Notice>There was no picture at this moment.</Notice>}
        <div className="stack">
          {(job.parts.length > 0 || part) && (
            <Select
              label="Part"
              value={part}
              options={choices(
                'None',
                job.parts.map(({ name }) => name),
                part,
              )}
              onChange={(chosen) => editFinding(finding, { part: chosen })}
            />
          )}
          <TypeAndSeverity finding={finding} job={job} />
          <TextArea
            label="Note"
            rows={3}
            maxLength={MAX_NOTE}
            value={note}
            onCommit={(text) => editFinding(finding, { note: text })}
          />
          <Switch
            label="In the report"
            checked={!omitted}
            onChange={(on) => editFinding(finding, { omitted: !on })}
          />
          <div className="row">
            {onReplay && (
              <Button icon={Play} className="grow" onClick={onReplay}>
                Replay
              </Button>
            )}
            <Button icon={Scissors} className="grow" onClick={clip}>
              Save its clip
            </Button>
          </div>
          <p className="quiet">{facts.filter(Boolean).join(' · ')}</p>
          {sonar && (
            <img className="sonar-still" src={fileUrl(`media/${sonar}`)} alt="The sonar at this moment" />
          )}
        </div>
      </div>
    </Dialog>
  );
}
