import { ChevronLeft, ChevronRight, Gauge } from 'lucide-react';
import type { ReactNode } from 'react';
import { localTime } from '@shared/display/texts';
import { FIRST_ADDED, type Assessment } from '@shared/inspection/finding';
import { kept, worstFirst, type Earlier, type Finding, type OpenJob } from '@shared/inspection/inspection';
import { BLANK_JOB, type ChosenJob } from '@shared/inspection/job';
import { ActionButton } from '../../input/action-button';
import { FindingPicture, NoteField, Severity, TypeAndSeverity } from '../../panels/finding-parts';
import { ReadingText, TypedReading } from '../../panels/readings';
import { act } from '../../station/connection';
import { hasGauge, useStation } from '../../station/store';
import { useJobRequest } from '../../station/use-request';
import { Select, Switch } from '../../ui/fields';
import { Section } from '../../ui/layout';

/** The newest few: the Dives page has them all. */
const MOST_SHOWN = 3;

function LastTime({ earlier: { findings, readings, severities } }: { earlier: Earlier }) {
  const { utcMs, utcOffset } = (findings[0] ?? readings[0])!;
  return (
    <Section title={`Last time, ${localTime(utcMs, utcOffset).date}`}>
      {worstFirst(findings, severities).map((finding) => (
        <div className="stack close earlier" key={`${finding.dive} ${finding.id}`}>
          <FindingPicture finding={finding} />
          <div className="row tight">
            <b className="grow">{finding.type}</b>
            <Severity severities={severities} severity={finding.severity} />
          </div>
          {finding.note && <p dir="auto">{finding.note}</p>}
        </div>
      ))}
      {readings.slice(-MOST_SHOWN).map((reading) => (
        <ReadingText key={`${reading.dive} ${reading.id}`} reading={reading} />
      ))}
    </Section>
  );
}

function Parts({ open: { job, parts }, part }: { open: OpenJob; part: string }) {
  const present = parts.find(({ name }) => name === part);
  const tick = (ticked: boolean) => act({ type: 'changePart', job: job.id, part, change: { ticked } });
  return (
    <Section
      title={`${parts.filter(({ inspected }) => inspected).length} of ${parts.length} parts inspected`}
    >
      <div className="row tight">
        <ActionButton action="previousPart" icon={ChevronLeft} />
        <div className="grow">
          <Select
            bare
            label="Part"
            value={part}
            options={[
              ['', 'No part'],
              ...parts.map(
                ({ name, inspected }) => [name, inspected ? `${name} (inspected)` : name] as const,
              ),
            ]}
            onChange={(name) => act({ type: 'choosePart', part: name })}
          />
        </div>
        <ActionButton action="nextPart" icon={ChevronRight} />
      </div>
      {present?.description && <p className="quiet">{present.description}</p>}
      {present && present.findings + present.readings === 0 && (
        <Switch label="Inspected, and nothing found" checked={present.inspected} onChange={tick} />
      )}
    </Section>
  );
}

function Recent({ finding, job }: { finding: Finding; job: OpenJob['job'] }) {
  const name = finding.id < FIRST_ADDED ? `Marker ${finding.id + 1}` : 'Added in replay';
  return (
    <div className="card stack" role="group" aria-label={name}>
      <div className="row tight thumbed">
        <FindingPicture finding={finding} />
        <div className="grow stack close">
          <b>{name}</b>
          <NoteField label="Note" finding={finding} />
        </div>
      </div>
      <TypeAndSeverity finding={finding} job={job} />
    </div>
  );
}

/** What has been found at the part on this dive, with what was found last time between its findings and its readings. */
function ThisDive({ dive, part, children }: { dive: string; part: string; children: ReactNode }) {
  const { result: open } = useJobRequest({ type: 'inspectDive', dive });
  const gauge = useStation(hasGauge);
  const ranges = useStation(({ chosenJob }) => chosenJob?.ranges) ?? BLANK_JOB.ranges;
  const newest = <T extends Assessment>(entries: T[] = []) =>
    kept(entries)
      .filter((entry) => !part || entry.part === part)
      .slice(-MOST_SHOWN)
      .reverse();
  return (
    <>
      {newest(open?.findings).map((finding) => (
        <Recent key={finding.id} finding={finding} job={open!.job} />
      ))}
      {children}
      <Section title="Readings">
        {gauge && (
          <ActionButton action="takeReading" icon={Gauge}>
            Take a reading
          </ActionButton>
        )}
        <TypedReading ranges={ranges} />
        {newest(open?.readings).map((reading) => (
          <ReadingText key={reading.id} reading={reading} />
        ))}
      </Section>
    </>
  );
}

function OnJob({ chosen: { id, part }, dive }: { chosen: ChosenJob; dive: string | null }) {
  const { result: open } = useJobRequest({ type: 'openJob', job: id });
  const name = part?.name ?? '';
  const earlier = open?.earlier.find((each) => each.part === part?.name);
  const lastTime = earlier && <LastTime earlier={earlier} />;
  return (
    <>
      {open && open.parts.length > 0 && <Parts open={open} part={name} />}
      {dive ? (
        <ThisDive key={dive} dive={dive} part={name}>
          {lastTime}
        </ThisDive>
      ) : (
        lastTime
      )}
    </>
  );
}

/** The job, beside the live picture. */
export function JobPanel() {
  const chosen = useStation((state) => state.chosenJob);
  const dive = useStation((state) => state.dive);
  if (chosen) return <OnJob key={chosen.id} chosen={chosen} dive={dive} />;
  const hint = (
    <p className="quiet">
      What you mark appears here. Make a job under Dives, to step through an asset's parts and report on it.
    </p>
  );
  return dive ? (
    <ThisDive key={dive} dive={dive} part="">
      {hint}
    </ThisDive>
  ) : (
    hint
  );
}
