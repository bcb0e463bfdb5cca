import { create } from 'zustand';
import type { Bounds } from '@shared/contract/charts';
import type { Marker } from '@shared/inspection/finding';
import { isBoatGps } from '@shared/instruments/kinds';
import { finiteOr } from '@shared/maths/scalar';
import type { Place } from '@shared/navigation/geodesy';
import { routeOf, type Mission } from '@shared/navigation/mission';
import { Trail } from '@shared/navigation/trail';
import { liveSonar } from '../sonar/screen';
import { request } from '../station/connection';
import { liveFeed } from '../station/feed';
import { useStation } from '../station/store';
import { useView } from '../station/view';
import { craftsIn, type Scene } from './scene';

const SONAR_MS = 350;

/** What the pilot is doing on the chart. It outlasts the page. */
export const useChart = create(() => ({
  tab: 'Position',
  picked: undefined as Place | undefined,
  /** By its name. */
  mission: undefined as string | undefined,
  /** The mission as it stands while one of its points is being dragged. */
  draft: undefined as Mission | undefined,
  /** Each new value moves the chart there. */
  looking: undefined as Place | Bounds | undefined,
}));

const dive = { trail: new Trail(), markers: [] as Marker[] };

/** From the log, so that a window that has only just opened has the whole dive. */
async function recall(): Promise<void> {
  const { dive: id } = useStation.getState();
  const logged = id && (await request({ type: 'openDive', dive: id }).catch(() => undefined));
  if (!logged || id !== useStation.getState().dive) return;
  dive.markers = logged.markers;
  if (logged.track) dive.trail = new Trail(logged.track);
}

export function keepChartTrail(): void {
  let recalled = false;
  useStation.subscribe((now, before) => {
    if (now.dive && now.dive !== before.dive) {
      dive.trail = new Trail();
      dive.markers = [];
      recalled = false;
    }
  });
  useView.subscribe((now, before) => now.marked && now.marked !== before.marked && recalled && void recall());
  liveFeed.calm.subscribe(() => {
    const { vehicle } = craftsIn(liveFeed);
    if (!vehicle) return;
    if (!recalled) void recall();
    recalled = true;
    dive.trail.add({ ...vehicle.place, time: 0, depth: finiteOr(liveFeed.read('depth'), 0) });
  });
}

const routes = new WeakMap<Mission, Place[]>();

/** Empty for a mission that is not yet whole. */
export function drawnRoute(mission: Mission, from?: Place): Place[] {
  try {
    if (!routes.has(mission)) routes.set(mission, routeOf(mission, from));
    return routes.get(mission)!;
  } catch {
    return [];
  }
}

let sonar: { laid?: Scene['sonar']; askedAt: number } = { askedAt: -Infinity };

/** The last copy of the sonar's picture. Asking for it has a new one made, so there is none while no chart is shown. */
function sonarOnChart(): Scene['sonar'] {
  const { vehicle } = craftsIn(liveFeed);
  const now = performance.now();
  if (!vehicle || !useStation.getState().settings.sonar.onChart) return undefined;
  if (now - sonar.askedAt > SONAR_MS) {
    sonar = { laid: now - sonar.askedAt < 4 * SONAR_MS ? sonar.laid : undefined, askedAt: now };
    void liveSonar.copy(true).then((copy) => {
      const heading = (copy?.fan.heading ?? NaN) + liveFeed.read('declination');
      sonar.laid?.picture.close();
      sonar.laid = copy && Number.isFinite(heading) ? { ...copy, place: vehicle.place, heading } : undefined;
    });
  }
  return sonar.laid;
}

/** For a chart that is large enough to show the sonar. */
export const fullScene = (): Scene => ({ ...liveScene(), sonar: sonarOnChart() });

export function liveScene(): Scene {
  const { flown, flight, settings, instruments } = useStation.getState();
  const { vehicle, boat } = craftsIn(liveFeed);
  const fixed = instruments.some(isBoatGps) ? null : settings.position.fixedPoint;
  return {
    vehicle,
    boat: fixed ? { place: fixed, heading: fixed.heading, fixed: true } : boat,
    track: dive.trail.points,
    markers: dive.markers,
    route:
      flown && flight?.mission
        ? { points: drawnRoute(flown.mission, flown.from), next: flight.mission.next }
        : undefined,
    picked: useChart.getState().picked,
  };
}
