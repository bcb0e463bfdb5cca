import { ClipboardList, Waves } from 'lucide-react';
import { useEffect, useState } from 'react';
import { elevationText } from '@shared/display/texts';
import { worstFirst, type Inspection } from '@shared/inspection/inspection';
import { elevationOf } from '@shared/inspection/levels';
import { offerFor, offerText, useOffer } from '../input/rating';
import { useReading } from '../station/feed';
import { useStation, useUnits } from '../station/store';

export function PartPlate({ inspection }: { inspection: Inspection }) {
  const id = useStation(({ chosenJob }) => chosenJob?.part?.id);
  const { turns } = useOffer();
  const at = inspection.parts.findIndex((part) => part.id === id);
  const part = inspection.parts[at];
  if (!part) return null;
  const offer = offerFor(part, inspection, turns);
  const [before] = worstFirst(part.earlier);
  const rated = part.lastTime && part.lastTime.worst.rank > 0 ? part.lastTime.worst.name : undefined;
  const was = before ? [before.grade.name, before.typeName].filter(Boolean).join(', ') : rated;
  const verb = turns === 0 && part.rating === part.grade.id ? 'Rated' : 'Rate';
  return (
    <div className="plate part" role="group" aria-label="The part">
      <ClipboardList size={15} aria-hidden />
      <span>
        <bdi>{part.name}</bdi>
        <small>{was ? `Was: ${was}` : `${at + 1} of ${inspection.parts.length}`}</small>
        <small>{offer ? `${verb}: ${offerText(offer)}` : 'Choose a rating'}</small>
      </span>
    </div>
  );
}

export function ElevationPlate({ inspection: { levelAt, job } }: { inspection: Inspection }) {
  const depth = useReading('depth', 0.05, 'calm');
  const units = useUnits();
  const elevation = elevationOf(levelAt(useNow()), depth);
  if (elevation === undefined) return null;
  return (
    <div className="plate part" role="group" aria-label="Elevation">
      <Waves size={15} aria-hidden />
      <span>
        {elevationText(elevation, units)}
        <small>Elevation, {job.datum}</small>
      </span>
    </div>
  );
}

function useNow(): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return now;
}
