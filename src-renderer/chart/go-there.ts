import { finiteOr, round } from '@shared/maths/scalar';
import type { Place } from '@shared/navigation/geodesy';
import { missionSchema, type Mission } from '@shared/navigation/mission';
import { act } from '../station/connection';
import { liveFeed } from '../station/feed';

const USUAL_SPEED = 0.3;

/** At the vehicle's present depth, so that a mission that is run as it comes does not dive. */
export const missionHere = (name: string, kind: Mission['kind'], points: Mission['points'] = []): Mission =>
  missionSchema.parse({
    name,
    kind,
    points,
    speed: USUAL_SPEED,
    height: round(Math.max(0, finiteOr(liveFeed.read('depth'), 0)), 1),
  });

/** A go-to is a mission of one point. */
export const goThere = (place: Place): Promise<boolean> =>
  act({ type: 'startMission', mission: missionHere('To the point', 'waypoints', [place]) });
