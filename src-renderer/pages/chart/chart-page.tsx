import type { Place } from '@shared/navigation/geodesy';
import { Chart } from '../../chart/chart';
import { drawnRoute, fullScene, useChart } from '../../chart/live-scene';
import type { Scene } from '../../chart/scene';
import { useFlight, useStation } from '../../station/store';
import { Tabs } from '../../ui/layout';
import { LayersPanel } from './layers-panel';
import { addPoint, openMission, save, useOpenMission } from './mission-edits';
import { MissionsPanel } from './missions-panel';
import { PositionPanel } from './position-panel';

const HINTS = {
  waypoints: 'Tap to add a waypoint, and drag one to move it.',
  lawnmower: 'Tap the corners of the area in order, and drag one to move it.',
  orbit: 'Tap the thing to go round.',
};

/** While a mission runs, the chart shows that one, and no touch changes any. */
const edited = () =>
  useChart.getState().tab === 'Missions' && useStation.getState().flight?.mission?.phase !== 'running'
    ? openMission()
    : undefined;

function scene(): Scene {
  const live = fullScene();
  const mission = useChart.getState().draft ?? edited();
  if (!mission) return live;
  const handles = { points: mission.points, closed: mission.kind === 'lawnmower' };
  // Resume is a press away, so a paused mission keeps the chart whichever one is open.
  const resumes = useStation.getState().flight?.mission?.phase === 'paused';
  const route = resumes ? live.route : { points: drawnRoute(mission, live.vehicle?.place) };
  return { ...live, picked: undefined, handles, route };
}

function drag(handle: number, place: Place, done: boolean): void {
  const mission = edited();
  const draft = mission && {
    ...mission,
    points: mission.points.with(handle, { ...mission.points[handle], ...place }),
  };
  useChart.setState({ draft });
  if (draft && done) void save(() => draft).then(() => useChart.setState({ draft: undefined }));
}

export default function ChartPage() {
  const tab = useChart((chart) => chart.tab);
  const mission = useOpenMission();
  const running = useFlight((flight) => flight.mission?.phase === 'running');
  return (
    <>
      <div className="side tabbed">
        <Tabs
          label="Chart"
          value={tab}
          onChange={(title) => useChart.setState({ tab: title })}
          tabs={{ Position: <PositionPanel />, Missions: <MissionsPanel />, Layers: <LayersPanel /> }}
        />
      </div>
      <div className="main">
        <p className="chart-hint quiet">
          {tab === 'Missions' && mission && !running
            ? HINTS[mission.kind]
            : 'Tap a point for its range and bearing. Drag to move the chart, and pinch to zoom.'}
        </p>
        <Chart
          scene={scene}
          onDrag={drag}
          onTap={(picked) => (edited() ? addPoint(picked) : useChart.setState({ picked }))}
        />
      </div>
    </>
  );
}
