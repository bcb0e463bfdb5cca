import { create } from 'zustand';
import type { FlightStatus } from '@shared/contract/flight';
import type { Marker } from '@shared/inspection/finding';
import { finiteOr } from '@shared/maths/scalar';
import { displaced, offsetBetween, type Place } from '@shared/navigation/geodesy';
import { plus, turned, type Offset } from '@shared/navigation/offset';
import { Trail } from '@shared/navigation/trail';
import { steer } from '../station/steer';
import { liveFeed } from '../station/feed';
import { useStation } from '../station/store';
import { useView } from '../station/view';
import { goThere } from './go-there';
import { liveScene } from './live-scene';
import type { Scene } from './scene';

// The chart as station keeping sees it. A DVL counts in metres from wherever it began, and those are laid round the
// vehicle's place on the Earth, or where it has none, round a place that stands for nowhere.

type Spot = NonNullable<FlightStatus['destination']>;

const NOWHERE: Place = { lat: 0, lon: 0 };
const inNowhere = ({ north, east }: Spot): Place => displaced(NOWHERE, [north, east]);

/** Home is the dive's first spot until the pilot sets another. */
export const useHome = create(() => ({ home: undefined as Spot | undefined }));
let reckoned = { trail: new Trail(), markers: [] as Pick<Marker, 'place' | 'number'>[] };

export function presentSpot(): Spot | undefined {
  const spot = { north: liveFeed.read('north'), east: liveFeed.read('east') };
  return Number.isNaN(spot.north) ? undefined : spot;
}

export function keepReckonedTrail(): void {
  liveFeed.calm.subscribe(() => {
    const spot = presentSpot();
    if (!spot) return;
    reckoned.trail.add({ ...inNowhere(spot), time: 0, depth: finiteOr(liveFeed.read('depth'), 0) });
    if (!useHome.getState().home) useHome.setState({ home: spot });
  });
  useStation.subscribe((now, before) => {
    if (!now.dive || now.dive === before.dive) return;
    reckoned = { trail: new Trail(), markers: [] };
    useHome.setState({ home: undefined });
  });
  useView.subscribe(({ marked }, before) => {
    const spot = presentSpot();
    if (marked && marked !== before.marked && spot)
      reckoned.markers.push({ place: inNowhere(spot), number: marked.number });
  });
}

export function planScene(picked: Place | undefined): Scene {
  const live = liveScene();
  const here = presentSpot();
  const placeOf = (spot: Spot | undefined) => {
    if (!live.vehicle) return spot && inNowhere(spot);
    const offset: Offset | undefined = spot && here && [spot.north - here.north, spot.east - here.east];
    return offset && displaced(live.vehicle.place, turned(offset, liveFeed.read('declination')));
  };
  const destination = placeOf(useStation.getState().flight?.destination);
  const own = {
    picked,
    home: placeOf(useHome.getState().home),
    ...(destination && { route: { points: [destination], next: 0 } }),
  };
  if (live.vehicle) return { ...live, ...own };
  const radius = liveFeed.read('positionUncertainty') || 0;
  const vehicle = here && { place: inNowhere(here), heading: liveFeed.read('heading'), radius };
  return { ...own, vehicle, track: reckoned.trail.points, markers: reckoned.markers, unplaced: true };
}

/** For a point of `planScene`. With a DVL it moves station keeping, which leaves depth and altitude to the pilot. */
export function goToPlanned(place: Place): unknown {
  const { vehicle } = liveScene();
  const here = presentSpot();
  if (vehicle && !here) return goThere(place);
  const away = vehicle && turned(offsetBetween(vehicle.place, place), -liveFeed.read('declination'));
  const [north, east] = away ? plus([here!.north, here!.east], away) : offsetBetween(NOWHERE, place);
  return steer(() => ({ type: 'moveStation', north, east }));
}
