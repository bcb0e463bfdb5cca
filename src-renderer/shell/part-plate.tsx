import { ClipboardList } from 'lucide-react';
import { useStation } from '../station/store';

export function PartPlate() {
  const part = useStation(({ chosenJob }) => chosenJob?.part);
  const count = useStation(({ chosenJob }) => chosenJob?.parts);
  if (!part) return null;
  return (
    <div className="plate part" role="group" aria-label="The part">
      <ClipboardList size={15} aria-hidden />
      <span>
        <bdi>{part.name}</bdi>
        <small>{part.earlier ? `Was: ${part.earlier}` : `${part.number} of ${count}`}</small>
      </span>
    </div>
  );
}
