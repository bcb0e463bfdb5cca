import { Pause, Play, X } from 'lucide-react';
import { ActionButton } from '../input/action-button';
import { sends } from '../station/connection';
import { useFlight } from '../station/store';
import { Button } from '../ui/button';

/** On the picture, so that a mission can be stopped from any page. */
export function MissionBar() {
  const mission = useFlight((flight) => flight.mission);
  if (!mission) return null;
  const { name, phase, next, points, holdsSpot } = mission;
  const doing =
    phase === 'running' ? 'any stick takes over' : `${phase}${holdsSpot ? ', holding its spot' : ''}`;
  return (
    <div className="stage-foot mission-bar" role="group" aria-label="Mission">
      <label>
        <span>
          {name}: {doing}
        </span>
        <progress value={next / points} />
      </label>
      {phase !== 'finished' && (
        <ActionButton
          action="mission"
          icon={phase === 'running' ? Pause : Play}
          aria-label={phase === 'running' ? 'Pause the mission' : 'Resume the mission'}
        />
      )}
      <Button once={false} icon={X} aria-label="End the mission" onClick={sends({ type: 'stopMission' })} />
    </div>
  );
}
