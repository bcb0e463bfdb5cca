import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, ChevronsDown, ChevronsUp, House } from 'lucide-react';
import { useState } from 'react';
import type { Place } from '@shared/navigation/geodesy';
import { Chart } from '../../chart/chart';
import { goToPlanned, planScene, presentSpot, useHome } from '../../chart/plan-scene';
import { ActionButton } from '../../input/action-button';
import { steers } from '../../station/steer';
import { useReading } from '../../station/feed';
import { useFlight, useUnit } from '../../station/store';
import { Button } from '../../ui/button';
import { NumberField } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { Readout } from '../../ui/readout';
import { TargetField } from './controls-panel';

const NUDGES = [
  ['ahead', ArrowUp, [1, 0, 0]],
  ['astern', ArrowDown, [-1, 0, 0]],
  ['to port', ArrowLeft, [0, -1, 0]],
  ['to starboard', ArrowRight, [0, 1, 0]],
  ['up', ChevronsUp, [0, 0, -1]],
  ['down', ChevronsDown, [0, 0, 1]],
] as const;

function Plan({ placed, lost }: { placed: boolean; lost: boolean }) {
  // A point means nothing on the other kind of plan, but outlasts a moment without telemetry.
  const [tap, setTap] = useState<{ place: Place; placed: boolean }>();
  const picked = tap?.placed === placed ? tap.place : undefined;
  const home = useHome((state) => state.home);
  return (
    <>
      <div className="plan">
        <Chart
          key={String(placed)}
          close
          scene={() => planScene(picked)}
          onTap={(place) => setTap({ place, placed })}
        />
        <p className="quiet">{lost ? 'No position' : !picked && 'Tap a point, then Go there.'}</p>
      </div>
      <div className="row">
        <Button className="grow" disabled={!picked} onClick={() => void goToPlanned(picked!)}>
          Go there
        </Button>
        <Button
          icon={House}
          className="grow"
          disabled={!home}
          onClick={steers({ type: 'moveStation', ...home! })}
        >
          Go home
        </Button>
        <Button
          className="grow"
          disabled={!home}
          onClick={() => useHome.setState({ home: presentSpot() ?? home })}
        >
          Home is here
        </Button>
      </div>
    </>
  );
}

export function PlanPanel() {
  const placed = !Number.isNaN(useReading('latitude', 1));
  const reckoned = !Number.isNaN(useReading('north', 1e6));
  const [step, setStep] = useState(0.5);
  const holds = useFlight((flight) => flight.holds);
  const unit = useUnit('length');
  return (
    <>
      {holds?.station.unavailable && (
        <Notice>
          Station keeping {holds.station.unavailable}. See Setup, under Instruments or Navigation.
        </Notice>
      )}
      <Plan placed={placed} lost={!placed && !reckoned} />
      <p className="quiet">
        Quality <Readout channel="navigationQuality" /> · uncertainty{' '}
        <Readout channel="positionUncertainty" /> · rejected <Readout channel="navigationRejected" />
      </p>
      <div className="row">
        <ActionButton action="stationHold" className="grow" pressed={holds?.station.on ?? false}>
          Keep station
        </ActionButton>
        <ActionButton action="cruise" className="grow" pressed={holds?.cruise.on ?? false}>
          Cruise
        </ActionButton>
      </div>
      <div className="row">
        <NumberField label="Nudge by" unit={unit} min={0.05} max={10} value={step} onCommit={setStep} />
        <TargetField label="Speed" dof="surge" />
      </div>
      <div className="row tight">
        {NUDGES.map(([name, icon, [forward, starboard, down]]) => (
          <Button
            once={false}
            key={name}
            icon={icon}
            className="grow"
            aria-label={`Nudge ${name}`}
            onClick={steers({
              type: 'nudge',
              forward: forward * step,
              starboard: starboard * step,
              down: down * step,
            })}
          />
        ))}
      </div>
    </>
  );
}
