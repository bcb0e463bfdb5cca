import { SKIPPED, SOUND } from '@shared/inspection/grades';
import type { Inspection, PartState } from '@shared/inspection/inspection';
import { rate } from '../input/rating';
import { Button } from '../ui/button';

/** With `stepsOn`, each also goes to the next part. */
export function RatingButtons(props: { part: PartState; inspection: Inspection; stepsOn?: boolean }) {
  const { part, inspection, stepsOn = false } = props;
  const { grade: standing, proposed, rating, reason } = part;
  const words = [
    proposed && `What was found comes to ${proposed.name}.`,
    rating && rating !== standing.id && 'That is worse than it was rated. Rate it again.',
    rating === standing.id && reason && `Reason: ${reason}`,
  ].filter(Boolean);
  return (
    <>
      <div className="ratings" role="group" aria-label={`Rate ${part.name}`}>
        {[SOUND, ...inspection.severities, SKIPPED].map((grade) => (
          <Button
            key={grade.id}
            pressed={grade === standing}
            style={{ borderBottomColor: grade.colour }}
            onClick={() => rate(part, { grade }, stepsOn)}
          >
            {grade.name}
          </Button>
        ))}
      </div>
      {words.length > 0 && <p className="quiet">{words.join(' ')}</p>}
    </>
  );
}
