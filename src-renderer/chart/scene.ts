import { readPlace } from '@shared/contract/position';
import type { Marker } from '@shared/dives/dive';
import type { TrackPoint } from '@shared/dives/trail';
import type { Place } from '@shared/navigation/geodesy';
import type { SonarCopy } from '../sonar/messages';
import type { Feed } from '../station/feed';

/** All that is drawn over the charts at one moment. Headings are true, and NaN where they are not known. */
export interface Scene {
  vehicle?: { place: Place; heading: number; radius: number };
  boat?: { place: Place; heading: number; fixed?: boolean };
  track: readonly TrackPoint[];
  /** In a replay, what lies after this time is drawn faintly. */
  until?: number;
  markers: readonly Marker[];
  /** `next` is the point that the vehicle is making for. */
  route?: { points: readonly Place[]; next?: number };
  /** A mission's own points, which can be dragged. */
  handles?: { points: readonly Place[]; closed: boolean };
  picked?: Place;
  /** Where the head was, and its true heading. */
  sonar?: SonarCopy & { place: Place; heading: number };
}

export function craftsIn(feed: Feed): Pick<Scene, 'vehicle' | 'boat'> {
  const read = (channel: string) => feed.read(channel);
  const [vehicle, boat] = [readPlace(read), readPlace(read, 'boat')];
  return {
    vehicle: vehicle && { place: vehicle, heading: read('trueHeading'), radius: read('positionRadius') },
    boat: boat && { place: boat, heading: read('boatHeading') },
  };
}
