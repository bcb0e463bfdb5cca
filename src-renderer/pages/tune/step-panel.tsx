import { Play } from 'lucide-react';
import { useState } from 'react';
import type { RoutineKind } from '@shared/contract/flight';
import type { StepMetrics, StepTrace } from '@shared/control/laws/step-response';
import { formatValue, toShown, unitOf, type Unit } from '@shared/display/units';
import { radians, TURN } from '@shared/maths/scalar';
import { DOF_INFO, type DofInfo } from '@shared/vehicle/axes';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { Plot } from '../../plots/plot';
import { steers } from '../../station/steer';
import { useFlight, useStation, useUnit } from '../../station/store';
import { Button } from '../../ui/button';
import { NumberField } from '../../ui/fields';
import { Notice, Table } from '../../ui/layout';
import { LAW_NAMES } from './gains-panel';
import { useTune } from './selection';
import { ResponsePlot } from './tune-plots';

export const USUAL_STEP: Record<DofInfo['quantity'], number> = {
  angle: radians(30),
  length: 1,
  speed: 0.2,
  angularRate: radians(20),
};

export function lineOf(label: string, colour: number, trace: StepTrace, unit: Unit, part?: 'trajectory') {
  const points = trace.time.map((x, i) => ({ x, y: toShown(trace[part ?? 'measured'][i]!, unit) }));
  return { label, colour, points, dashed: part === 'trajectory' };
}

export function MetricsTable({ rows, unit }: { rows: [string, StepMetrics][]; unit: Unit }) {
  const time = (seconds: number | null) =>
    seconds === null ? 'Never' : formatValue(seconds, unitOf('time'));
  const size = (value: number) => formatValue(value, unit, unit.decimals + 1);
  const cells = (of: StepMetrics) => [time(of.riseS), time(of.settleS), size(of.overshoot), size(of.rms)];
  return (
    <Table
      headers={['Response', 'Rise', 'Settling', 'Overshoot', 'RMS error']}
      rows={rows.map(([name, metrics]) => [name, ...cells(metrics)])}
    />
  );
}

/** Why the last routine of this kind came to nothing, if it did. */
export function Stopped({ kind }: { kind: RoutineKind }) {
  const result = useStation((state) => state.routineResult);
  const running = useFlight(({ routine }) => routine !== undefined);
  return result?.kind === 'stopped' && result.routine === kind && !running ? (
    <Notice caution>No result: {result.reason}.</Notice>
  ) : null;
}

export function StepPanel({ loop: { dof, mode } }: { loop: LoopSpec }) {
  const { quantity } = DOF_INFO[dof];
  const unit = useUnit(quantity);
  const [size, setSize] = useState(USUAL_STEP[quantity]);
  const [holdS, setHoldS] = useState(quantity === 'length' ? 8 : 5);
  const mostStep = quantity === 'angle' ? TURN : 20;
  const running = useFlight(({ routine }) => routine !== undefined);
  const [latest, earlier] = useTune((tune) => tune.runs).filter((run) => run.dof === dof);
  const runs = [['This run', latest] as const, ['Last run', earlier] as const].flatMap(([name, run]) =>
    run?.steps[0] ? [{ name, run, ...run.steps[0] }] : [],
  );
  return (
    <>
      <div className="row ends">
        <NumberField
          label="Step"
          unit={unit}
          min={-mostStep}
          max={mostStep}
          value={size}
          onCommit={setSize}
        />
        <NumberField label="Time each way (s)" min={0.5} max={120} value={holdS} onCommit={setHoldS} />
        <Button
          icon={Play}
          className="primary"
          disabled={running}
          onClick={steers({ type: 'startStepTest', dof, mode, size, holdS, count: 1 })}
        >
          Run step
        </Button>
      </div>
      <Stopped kind="step" />
      {running || !runs[0] ? (
        <>
          <ResponsePlot dof={dof} span={20} />
          <Notice>The vehicle steps from where it is and comes back. Moving any stick ends the test.</Notice>
        </>
      ) : (
        <>
          <Plot
            title={`Step response (${unit.symbol})`}
            height={340}
            xUnit=" s"
            lines={[
              ...runs.slice(1).map(({ name, trace }) => lineOf(name, 7, trace, unit)),
              lineOf('Trajectory', 1, runs[0].trace, unit, 'trajectory'),
              lineOf(runs[0].name, 0, runs[0].trace, unit),
            ]}
          />
          <MetricsTable
            unit={unit}
            rows={runs.map(({ name, run, metrics }) => [`${name}: ${LAW_NAMES[run.law]}`, metrics])}
          />
          {latest?.handover && (
            <Notice caution>The supervisor changed to PID during this run: {latest.handover}.</Notice>
          )}
        </>
      )}
    </>
  );
}
