import { Sparkles } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { AutotuneResult } from '@shared/contract/flight';
import { Mixer } from '@shared/control/drive/mixer';
import { tolerancesOf } from '@shared/control/hold/tolerances';
import { predictResponse } from '@shared/control/laws/pid-design';
import { stepMetrics } from '@shared/control/laws/step-response';
import { moveDuration, plan, turnDuration } from '@shared/control/laws/trajectory';
import { atRest, DOF_INFO } from '@shared/vehicle/axes';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { Plot } from '../../plots/plot';
import { steers } from '../../station/steer';
import { useFlight, useStation, useUnit, useVehicle } from '../../station/store';
import { toast } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Notice, Table } from '../../ui/layout';
import { edit, extraPath, gainPath } from './selection';
import { lineOf, MetricsTable, Stopped, USUAL_STEP } from './step-panel';
import { ResponsePlot } from './tune-plots';

const TERMS = ['p', 'i', 'd', 'feedforward'] as const;
const answered = new WeakSet<AutotuneResult>();

function Proposal(props: { result: AutotuneResult; loop: LoopSpec; onAnswer: () => void }) {
  const {
    result: { dof, model, fit, gains },
    loop,
    onAnswer,
  } = props;
  const vehicle = useVehicle();
  const { quantity, axis } = DOF_INFO[dof];
  const unit = useUnit(quantity);
  const size = USUAL_STEP[quantity];
  const [present, proposed] = useMemo(() => {
    const duration = dof === 'yaw' ? turnDuration(size) : moveDuration(size, vehicle.trajectory);
    const rehearsal = {
      dof,
      model,
      duration: 2.5 * duration,
      tracker: vehicle.estimator[dof === 'yaw' ? 'attitude' : 'depth'],
      authority: new Mixer(vehicle.thrusters).authority[axis].max,
      trajectory: plan(vehicle.trajectory.shape, { from: atRest(0), target: size, start: 0, duration }),
    };
    return [
      predictResponse({ ...rehearsal, gains: loop.gains }),
      predictResponse({ ...rehearsal, gains: { ...loop.gains, ...gains } }),
    ];
  }, [dof, axis, size, model, gains, loop, vehicle]);
  const accept = async () => {
    const pathOf = (term: string) => (term === 'feedforward' ? extraPath : gainPath)(loop, term);
    if (!(await edit(...TERMS.map((term) => ({ path: pathOf(term), value: gains[term] }))))) return;
    toast({ text: 'The new gains are in force. Save to keep them.' });
    onAnswer();
  };
  const band = Math.max(0.02 * size, tolerancesOf(dof).resolution);
  return (
    <>
      <Plot
        title={`Predicted response (${unit.symbol})`}
        height={230}
        xUnit=" s"
        lines={[
          lineOf('Present', 7, present, unit),
          lineOf('Trajectory', 1, present, unit, 'trajectory'),
          lineOf('Proposed', 0, proposed, unit),
        ]}
      />
      <Table
        headers={['Gains', 'P', 'I', 'D', 'Feedforward']}
        rows={[
          ['Present', ...TERMS.map((term) => loop.gains[term])],
          ['Proposed', ...TERMS.map((term) => gains[term])],
        ]}
      />
      <MetricsTable
        unit={unit}
        rows={[
          ['Present', stepMetrics(present, size, band)],
          ['Proposed', stepMetrics(proposed, size, band)],
        ]}
      />
      <div className="row">
        <p className="grow quiet">
          The model explains {Math.floor(100 * fit)} % of the motion. The proposal leaves a margin for a
          change of payload, so it may be gentler than gains that are already good.
        </p>
        <Button onClick={onAnswer}>Discard</Button>
        <Button className="primary" onClick={() => void accept()}>
          Accept
        </Button>
      </div>
    </>
  );
}

export function AutotunePanel({ loop }: { loop: LoopSpec }) {
  const result = useStation((state) => state.routineResult);
  const running = useFlight(({ routine }) => routine !== undefined);
  const [, setAnswers] = useState(0);
  const { dof } = loop;
  if (dof !== 'yaw' && dof !== 'z')
    return <Notice>Autotune works on heading and on depth. Choose one of those as the axis.</Notice>;
  const answer = (given: AutotuneResult) => () => setAnswers((count) => (answered.add(given), count + 1));
  if (result?.kind === 'autotune' && result.dof === dof && !running && !answered.has(result))
    return <Proposal result={result} loop={loop} onAnswer={answer(result)} />;
  return (
    <>
      <div className="row">
        <p className="grow">
          {dof === 'yaw'
            ? 'The vehicle turns 25° and back six times, in about 25 s.'
            : 'The vehicle dives 0.4 m and back five times, in about 40 s.'}{' '}
          Fly it to open water first. Moving any stick ends it.
        </p>
        <Button
          icon={Sparkles}
          className="primary"
          disabled={running}
          onClick={steers({ type: 'startAutotune', dof })}
        >
          Autotune {DOF_INFO[dof].label.toLowerCase()}
        </Button>
      </div>
      <Stopped kind="autotune" />
      <ResponsePlot dof={dof} span={40} />
    </>
  );
}
