import { localTime } from '@shared/display/texts';
import { findingTitle } from '@shared/inspection/inspection';
import type { Earlier } from '@shared/inspection/past';
import { ANSWER_NAMES, ANSWERS } from '@shared/inspection/rows';
import { sends } from '../station/connection';
import { Button } from '../ui/button';
import { FindingPicture, GradeChip } from './finding-parts';

/** A finding of an earlier job, to be answered in this one. */
export function EarlierFinding({ job, finding }: { job: string; finding: Earlier }) {
  const { id, number, grade, note, pictures, utcMs, utcOffset, answer: given } = finding;
  const name = `Finding ${number} of ${localTime(utcMs, utcOffset).date}`;
  return (
    <div className="stack close earlier" role="group" aria-label={name}>
      <FindingPicture pictures={pictures} />
      <div className="row tight">
        <bdi className="grow">{findingTitle(finding)}</bdi>
        <GradeChip grade={grade} />
      </div>
      <p className="quiet" dir="auto">
        {[name, note].filter(Boolean).join('. ')}
      </p>
      <div className="pairs">
        {ANSWER_NAMES.map((answer) => (
          <Button
            key={answer}
            pressed={answer === given}
            onClick={sends({ type: 'answerFinding', job, finding: id, answer })}
          >
            {ANSWERS[answer]}
          </Button>
        ))}
      </div>
    </div>
  );
}
