import { useStore } from 'zustand';
import { bearingText } from '@shared/contract/position';
import { formatValue } from '@shared/display/units';
import { isBoatGps, KINDS } from '@shared/instruments/kinds';
import { placeText } from '@shared/navigation/coordinates';
import { offsetBetween, simplified, type Place } from '@shared/navigation/geodesy';
import { MISSION_LIMITS } from '@shared/navigation/mission';
import { bearingOf, lengthOf } from '@shared/navigation/offset';
import { goThere } from '../../chart/go-there';
import { liveScene, useChart } from '../../chart/live-scene';
import { ageText } from '../../panels/instrument-health';
import { PlaceField } from '../../panels/place-field';
import { sends, updateSettings } from '../../station/connection';
import { liveFeed } from '../../station/feed';
import { useSettings, useStation, useUnit } from '../../station/store';
import { Button } from '../../ui/button';
import { Facts, Notice } from '../../ui/layout';
import { createMission } from './mission-edits';

/** Metres by which the way back may cut a corner. */
const RETRACING = 0.5;
const SLACK_WATER = 0.05;

/** The tether lies along the way that the vehicle came, so that is the way back. */
function planWayBack(): void {
  const track = liveScene().track.toReversed();
  let points = track;
  for (let tolerance = RETRACING; points === track || points.length > MISSION_LIMITS.points; tolerance *= 1.5)
    points = simplified(track, tolerance, ({ depth }) => depth ?? 0);
  void createMission(
    'Way back',
    'waypoints',
    points.slice(1).map(({ lat, lon, depth }) => ({ lat, lon, height: Math.max(0, depth ?? 0) })),
  );
}

export function PositionPanel() {
  useStore(liveFeed.calm);
  const { north, coordinates, fixedPoint } = useSettings(({ position }) => position);
  const length = useUnit('length');
  const speed = useUnit('speed');
  const picked = useChart((chart) => chart.picked);
  const needsPoint = useStation(
    ({ instruments }) =>
      !instruments.some(isBoatGps) && instruments.some(({ kind }) => KINDS[kind].gives.includes('relative')),
  );
  const { vehicle, boat, track } = liveScene();
  const bearing = (angle: number) => bearingText(angle, north, liveFeed.read('declination'));
  const towards = (name: string, place?: Place): [string, string][] => {
    const offset = vehicle && place && offsetBetween(vehicle.place, place);
    return offset
      ? [[name, `${formatValue(lengthOf(offset), length, 1)} at ${bearing(bearingOf(offset))}`]]
      : [];
  };
  const age = liveFeed.read('fixAge');
  const isMeasured = liveFeed.read('fixAge') >= 0 || liveFeed.read('navigationQuality') > 0;
  return (
    <>
      {vehicle ? (
        <Facts
          facts={[
            ['Vehicle', placeText(vehicle.place, coordinates)],
            [
              'Within',
              `${formatValue(vehicle.radius, length, 1)}, ${Number.isNaN(age) ? 'by reckoning' : `fixed ${ageText(age)}`}`,
            ],
            ...towards('To the point', picked),
            ...towards('To the start', track[0]),
            ...towards(boat?.fixed ? 'To the fixed point' : 'To the boat', boat?.place),
            ...(isMeasured && liveFeed.read('currentSpeed') >= SLACK_WATER
              ? [
                  [
                    'Current',
                    `${formatValue(liveFeed.read('currentSpeed'), speed, 1)} towards ${bearing(liveFeed.read('currentSet'))}`,
                  ] as const,
                ]
              : []),
          ]}
        />
      ) : (
        <Notice>
          No position yet. Add a GPS or an acoustic system in Setup, under Instruments. Or tap or type a
          point, and press I am here.
        </Notice>
      )}
      <PlaceField
        label="Point"
        value={picked}
        onCommit={(place) => useChart.setState({ picked: place, looking: place })}
      />
      <div className="row">
        <Button className="grow" disabled={!picked} onClick={sends({ type: 'setPosition', ...picked! })}>
          I am here
        </Button>
        <Button className="grow" disabled={!picked || !vehicle} onClick={() => goThere(picked!)}>
          Go there
        </Button>
      </div>
      <div className="row">
        <Button className="grow" disabled={track.length < 2} onClick={planWayBack}>
          Plan the way back
        </Button>
        {needsPoint && (
          <Button
            className="grow"
            disabled={!picked}
            onClick={() =>
              void updateSettings({ position: { fixedPoint: { heading: 0, ...fixedPoint, ...picked! } } })
            }
          >
            Fixed point here
          </Button>
        )}
      </div>
      {needsPoint && fixedPoint && (
        <p className="quiet">Give the way that the transducer faces in Setup, under Navigation.</p>
      )}
    </>
  );
}
