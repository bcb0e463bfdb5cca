import { ArrowLeft } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Dive } from '@shared/dives/dive';
import { FlightCharts } from '../fly/flight-charts';
import { act } from '../station/connection';
import { FeedContext } from '../station/feed';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Notice, WidePage } from '../ui/layout';
import { Events, Exports } from './dive-details';
import { Playback } from './playback';
import { ReplayStage } from './replay-stage';
import { Timeline } from './timeline';

/** It stands beside the live picture, never over it. */
export function Replay({
  dive,
  onClose,
  onChange,
}: {
  dive: Dive;
  onClose: () => void;
  onChange: () => void;
}) {
  const [playback] = useState(() => new Playback(dive));
  useEffect(() => playback.start(), [playback]);
  const side = (
    <>
      <div className="row tight">
        <Button icon={ArrowLeft} aria-label="All dives" onClick={onClose} />
        <TextField
          bare
          label="Name of the dive"
          placeholder="Name this dive"
          value={dive.title}
          onCommit={(title) => act({ type: 'renameDive', dive: dive.id, title }, onChange)}
        />
      </div>
      {dive.damage.length > 0 && <Notice>{dive.damage.join('\n')}</Notice>}
      <Exports dive={dive} playback={playback} />
      <Events dive={dive} playback={playback} onChange={onChange} />
    </>
  );
  return (
    <WidePage side={side}>
      <FeedContext value={playback.feed}>
        <div className="scroll">
          <ReplayStage dive={dive} playback={playback} />
          <Timeline dive={dive} playback={playback} />
          <div className="replay-charts">
            <FlightCharts thrusters={dive.thrusters} />
          </div>
        </div>
      </FeedContext>
    </WidePage>
  );
}
