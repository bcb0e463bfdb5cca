import { create } from 'zustand';
import { liveFeed } from './feed';
import { useStation } from './store';
import { useView } from '../view';

export interface Place {
  north: number;
  east: number;
}

const MOST_POINTS = 2000;

/** Where the vehicle has been on this dive. Home is its first position until the pilot sets another. */
export const useTrack = create(() => ({
  points: [] as Place[],
  spacing: 0.1,
  home: undefined as Place | undefined,
  markers: [] as (Place & { number: number })[],
}));

export function presentPlace(): Place | undefined {
  const place = { north: liveFeed.read('north'), east: liveFeed.read('east') };
  return Number.isNaN(place.north) ? undefined : place;
}

export function keepTrack(): void {
  liveFeed.store.subscribe(() => {
    const [place, { points, spacing, home }] = [presentPlace(), useTrack.getState()];
    const last = points.at(-1);
    if (!place || (last && Math.hypot(place.north - last.north, place.east - last.east) < spacing)) return;
    // A long dive keeps its whole track, more coarsely.
    const full = points.length >= MOST_POINTS;
    useTrack.setState({
      points: [...(full ? points.filter((_, i) => i % 2 === 0) : points), place],
      spacing: full ? 1.5 * spacing : spacing,
      home: home ?? place,
    });
  });
  useStation.subscribe(
    (now, before) => now.dive !== before.dive && now.dive && useTrack.setState(useTrack.getInitialState()),
  );
  useView.subscribe(({ marker }, before) => {
    const place = presentPlace();
    if (marker && marker !== before.marker && place)
      useTrack.setState(({ markers }) => ({
        markers: [...markers, { ...place, number: marker.marker + 1 }],
      }));
  });
}
