import { finiteOr, round } from '@shared/maths/scalar';
import type { Place } from '@shared/navigation/geodesy';
import { missionSchema, type Mission } from '@shared/navigation/mission';
import { liveFeed } from '../station/feed';
import { steer } from '../station/steer';
import { useStation } from '../station/store';
import { confirm } from '../station/question';

const USUAL_SPEED = 0.3;
const GO_TO = 'To the point';

/** At the vehicle's present depth, so that a mission that is run as it comes does not dive. */
export const missionHere = (name: string, kind: Mission['kind'], points: Mission['points'] = []): Mission =>
  missionSchema.parse({
    name,
    kind,
    points,
    speed: USUAL_SPEED,
    height: round(Math.max(0, finiteOr(liveFeed.read('depth'), 0)), 1),
  });

/** There is one mission, so the pilot is asked before one that is unfinished loses its place. */
export function startMission(shown: () => Mission): void {
  const { mission } = useStation.getState().flight ?? {};
  const start = () => void steer(() => ({ type: 'startMission', mission: shown() }));
  const redirects = mission?.name === GO_TO && shown().name === GO_TO;
  if (!mission || mission.phase === 'finished' || redirects) return start();
  confirm({
    title: `End ${mission.name}?`,
    text: `It is ${mission.phase}, and could not be resumed where it left off.`,
    verb: 'End it, and go',
    onConfirm: start,
  });
}

/** A go-to is a mission of one point. */
export const goThere = (place: Place): void => startMission(() => missionHere(GO_TO, 'waypoints', [place]));
