import { Camera, ChevronLeft, ChevronRight, Gauge } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { worstFirst, type Finding, type Inspection, type PartState } from '@shared/inspection/inspection';
import { ratingText } from '@shared/inspection/plan';
import { kept } from '@shared/inspection/rows';
import { EarlierFinding } from '../../findings/earlier-finding';
import { FindingPicture, NoteField, TypeAndSeverity } from '../../findings/finding-parts';
import { PartPlan } from '../../findings/part-plan';
import { RatingButtons } from '../../findings/rating-buttons';
import { LastSteel, ReadingText, TypedReading } from '../../findings/readings';
import { ActionButton } from '../../input/action-button';
import { addPictures } from '../../input/mark';
import { mayLeavePart } from '../../input/rating';
import { act } from '../../station/connection';
import { useChosenJob, useDiveInspection } from '../../station/records';
import { hasGauge, useStation } from '../../station/store';
import { toast, warn } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { captureStill } from '../../video/still';

/** The newest few: the Dives page has them all. */
const MOST_SHOWN = 3;

function AtPart({ inspection, part }: { inspection: Inspection; part: PartState | undefined }) {
  return (
    <div className="stack close">
      <div className="row tight">
        <ActionButton action="previousPart" icon={ChevronLeft} />
        <b className="grow earlier" dir="auto">
          {part?.name ?? 'No part'}
        </b>
        <ActionButton action="nextPart" icon={ChevronRight} />
      </div>
      {part && <RatingButtons stepsOn part={part} inspection={inspection} />}
      {part?.description && <p className="quiet">{part.description}</p>}
    </div>
  );
}

function Recent(props: { finding: Finding; inspection: Inspection; onTyping: (finding?: string) => void }) {
  const { finding, inspection, onTyping } = props;
  const name = `Finding ${finding.number}`;
  const addStill = async () => {
    const still = await captureStill(true);
    if (still.length === 0) return warn('There is no live picture to add.');
    await addPictures(finding.id, still);
    toast({ text: `The picture is added to finding ${finding.number}.` });
  };
  return (
    <div
      className="card stack"
      role="group"
      aria-label={name}
      onFocus={({ target }) => target.matches('input') && onTyping(finding.id)}
      onBlur={() => onTyping()}
    >
      <div className="row tight thumbed">
        <FindingPicture pictures={finding.pictures} />
        <div className="grow stack close">
          <div className="row tight">
            <b className="grow">{name}</b>
            <Button icon={Camera} aria-label="Add this picture to it" onClick={() => void addStill()} />
          </div>
          <NoteField label="Note" finding={finding} />
        </div>
      </div>
      <TypeAndSeverity finding={finding} inspection={inspection} />
    </div>
  );
}

/** What has been found at the part on this dive, with the children between its findings and its readings. */
function ThisDive({ dive, part, children }: { dive: string; part?: PartState; children: ReactNode }) {
  const inspection = useDiveInspection(dive);
  const gauge = useStation(hasGauge);
  const station = useStation(({ chosenJob }) => chosenJob?.station ?? '');
  const { inspection: chosen } = useChosenJob();
  const job = (chosen ?? inspection)?.job;
  // Its card stays, whatever the pad does, or the rest of the note's letters would fly the vehicle.
  const [typing, setTyping] = useState<string>();
  const newest = <T extends Finding | Inspection['readings'][number]>(entries: T[] = []) =>
    kept(entries)
      .filter(
        (entry) => entry.dive === dive && (!part || entry.partName === part.name || entry.id === typing),
      )
      .sort((a, b) => b.time - a.time)
      .filter(({ id }, i) => i < MOST_SHOWN || id === typing);
  return (
    <>
      {newest(inspection?.findings).map((finding) => (
        <Recent key={finding.id} finding={finding} inspection={inspection!} onTyping={setTyping} />
      ))}
      {children}
      <Section title="Readings">
        <div className="row tight ends">
          {part && job && job.stations.length > 0 && (
            <div className="grow">
              <Select
                label="Station"
                value={station}
                options={[['', 'None'], ...job.stations]}
                onChange={(name) => act({ type: 'chooseStation', station: name })}
              />
            </div>
          )}
          {gauge && (
            <ActionButton action="takeReading" icon={Gauge} className="grow">
              Take a reading
            </ActionButton>
          )}
        </div>
        <TypedReading ranges={job?.ranges ?? []} />
        {newest(inspection?.readings).map((reading) => (
          <ReadingText key={reading.id} reading={reading} />
        ))}
      </Section>
    </>
  );
}

function LastTime({ job, part }: { job: string; part: PartState }) {
  const { lastTime, earlier } = part;
  if (!lastTime && earlier.length === 0) return null;
  return (
    <Section title={`Last time${lastTime ? `: ${ratingText(lastTime)}` : ''}`}>
      {worstFirst(earlier).map((finding) => (
        <EarlierFinding key={finding.id} job={job} finding={finding} />
      ))}
      <LastSteel part={part} />
    </Section>
  );
}

/** The job, beside the live picture. */
export function JobPanel() {
  const chosen = useStation((state) => state.chosenJob);
  const dive = useStation((state) => state.dive);
  const { inspection } = useChosenJob();
  const part = inspection?.parts.find(({ id }) => id === chosen?.part?.id);
  const left = inspection?.parts.filter(({ grade }) => !grade.id).length;
  const hasParts = inspection && inspection.parts.length > 0;
  const between = chosen ? (
    part && <LastTime job={chosen.id} part={part} />
  ) : (
    <p className="quiet">
      What you mark appears here. Make a job under Dives, to step through an asset's parts and report on it.
    </p>
  );
  return (
    <>
      {hasParts && <AtPart inspection={inspection} part={part} />}
      {dive ? (
        <ThisDive key={dive} dive={dive} part={part}>
          {between}
        </ThisDive>
      ) : (
        between
      )}
      {hasParts && (
        <Section title={`${left} of ${inspection.parts.length} parts left to rate`}>
          <PartPlan
            inspection={inspection}
            current={part?.id}
            onChoose={(id) => mayLeavePart() && act({ type: 'choosePart', part: id })}
          />
        </Section>
      )}
    </>
  );
}
