import { ArrowLeft } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { Dive } from '@shared/contract/dive';
import { kept } from '@shared/inspection/rows';
import { Chart } from '../../chart/chart';
import { FlightPlots } from '../../plots/flight-plots';
import { SonarView } from '../../sonar/sonar-view';
import { act } from '../../station/connection';
import { FeedContext } from '../../station/feed';
import { useDiveInspection } from '../../station/records';
import { Button } from '../../ui/button';
import { TextField } from '../../ui/fields';
import { Notice, Tabs, WidePage } from '../../ui/layout';
import { Alarms, Exports } from './dive-details';
import { Playback } from './playback';
import { onDive, ReplayFindings, ReplayReadings } from './replay-findings';
import { replayScene, ReplayStage } from './replay-stage';
import { SonarReplay } from './sonar-replay';
import { Timeline } from './timeline';

/** It stands beside the live picture, never over it. */
export function Replay({ opened, from, onClose }: { opened: Dive; from: number; onClose: () => void }) {
  const inspection = useDiveInspection(opened.id);
  // A dive that is still being logged keeps the length that it had when it was opened.
  const dive = useMemo((): Dive => {
    const markers =
      inspection &&
      onDive(opened, kept(inspection.findings)).map((each) => ({ depth: null, heading: null, ...each }));
    const { title = opened.title } = inspection?.dives.find(({ id }) => id === opened.id) ?? {};
    return { ...opened, title, markers: markers ?? opened.markers };
  }, [opened, inspection]);
  const [playback] = useState(() => new Playback(dive, from));
  useEffect(() => playback.start(), [playback]);
  const [sonar] = useState(
    () => dive.sonar && new SonarReplay(dive.id, () => playback.store.getState().time),
  );
  useEffect(() => (sonar ? sonar.start() : undefined), [sonar]);
  const side = (
    <>
      <div className="row tight">
        <Button icon={ArrowLeft} aria-label="All dives" onClick={onClose} />
        <TextField
          bare
          label="Name of the dive"
          placeholder="Name this dive"
          value={dive.title}
          onCommit={(text) => act({ type: 'renameDive', dive: dive.id, title: text })}
        />
      </div>
      {dive.damage.length > 0 && <Notice>{dive.damage.join('\n')}</Notice>}
      <Tabs
        label="The dive"
        tabs={{
          Findings: inspection && (
            <ReplayFindings
              inspection={inspection}
              dive={dive}
              playback={playback}
              sonar={sonar ? sonar.screen : undefined}
            />
          ),
          Readings: inspection && <ReplayReadings inspection={inspection} dive={dive} playback={playback} />,
          Export: <Exports dive={dive} playback={playback} />,
          Alarms: <Alarms dive={dive} playback={playback} />,
        }}
      />
    </>
  );
  return (
    <WidePage side={side}>
      <FeedContext value={playback.feed}>
        <div className="scroll">
          <div className="replay-pictures">
            <ReplayStage dive={dive} playback={playback} />
            {sonar && <SonarView screen={sonar.screen} />}
          </div>
          <Timeline dive={dive} playback={playback} />
          <div className="replay-plots">
            {dive.track && <Chart scene={() => replayScene(dive, playback)} />}
            <FlightPlots thrusters={dive.thrusters} />
          </div>
        </div>
      </FeedContext>
    </WidePage>
  );
}
