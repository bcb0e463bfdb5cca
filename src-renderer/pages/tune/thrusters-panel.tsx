import { useState } from 'react';
import { thrusterChannel, thrusterLabel } from '@shared/contract/channels';
import { usableForce } from '@shared/control/drive/mixer';
import { forceAt } from '@shared/vehicle/thrust-curve';
import type { Thruster } from '@shared/vehicle/vehicle';
import { Plot } from '../../plots/plot';
import { useReading } from '../../station/feed';
import { useVehicle } from '../../station/store';
import { Select } from '../../ui/fields';
import { Table } from '../../ui/layout';
import { Readout } from '../../ui/readout';

const LONGEST_ARROW = 52;

/** A view maps the body frame onto the page: which axis runs right and which runs down, with their signs. */
type View = readonly [right: number, down: number, downSign: number];

function ThrusterMark(props: { thruster: Thruster; number: number; view: View; scale: number }) {
  const {
    thruster,
    number,
    view: [right, down, sign],
    scale,
  } = props;
  const { id, position, contribution } = thruster;
  const { min, max } = usableForce(thruster);
  const share = (useReading(thrusterChannel(id, 'force'), 0.2) || 0) / Math.max(max, -min);
  const saturated = useReading(thrusterChannel(id, 'saturated')) > 0;
  const dx = contribution[3 + right]!;
  const dy = sign * contribution[3 + down]!;
  const length = Math.sign(share) * (11 + Math.abs(share) * LONGEST_ARROW);
  return (
    <g
      transform={`translate(${position[right]! * scale} ${sign * position[down]! * scale})`}
      className={saturated ? 'saturated' : undefined}
    >
      <path className="axis" d={`M${-18 * dx} ${-18 * dy}L${18 * dx} ${18 * dy}`} />
      <path className="force" d={`M0 0L${length * dx} ${length * dy}`} />
      <circle r={10} />
      <text y={4} textAnchor="middle">
        {number}
      </text>
    </g>
  );
}

function Layout({ title, view, bow }: { title: string; view: View; bow: string }) {
  const { thrusters } = useVehicle();
  const scale = 80 / Math.max(0.05, ...thrusters.flatMap(({ position }) => position.map(Math.abs)));
  return (
    <svg
      className="thruster-layout"
      viewBox="-190 -125 380 250"
      role="img"
      aria-label={`Thrusters ${title.toLowerCase()}`}
    >
      <text x={-182} y={-108}>
        {title}
      </text>
      <path className="hull" d="M-62 92V-60Q0-135 62-60V92Z" transform={bow} />
      {thrusters.map((thruster, i) => (
        <ThrusterMark key={thruster.id} thruster={thruster} number={i + 1} view={view} scale={scale} />
      ))}
    </svg>
  );
}

export function ThrustersPanel() {
  const { thrusters } = useVehicle();
  const [chosen, setChosen] = useState('');
  const { id, curve, min, max } = thrusters.find((thruster) => thruster.id === chosen) ?? thrusters[0]!;
  const commands = Array.from(
    { length: 101 },
    (_, i) => curve.range.min + ((curve.range.max - curve.range.min) * i) / 100,
  );
  return (
    <div className="columns">
      <Layout title="From above" view={[1, 0, -1]} bow="" />
      <Layout title="From starboard" view={[0, 2, 1]} bow="rotate(90) scale(0.6 1)" />
      <Table
        headers={['Thruster', 'Force', 'Limits']}
        rows={thrusters.map((thruster, i) => [
          `${i + 1}  ${thrusterLabel(thruster.id)}${thruster.reversed ? ' (reversed)' : ''}`,
          <Readout key="force" channel={thrusterChannel(thruster.id, 'force')} />,
          `${usableForce(thruster).min.toFixed(0)} to ${usableForce(thruster).max.toFixed(0)} N`,
        ])}
      />
      <div className="stack">
        <Select
          bare
          label="Thrust curve of"
          value={id}
          options={thrusters.map((thruster) => [thruster.id, thrusterLabel(thruster.id)] as const)}
          onChange={setChosen}
        />
        <Plot
          title="Force (N) against command"
          height={240}
          limits={[min, max]}
          lines={[{ label: thrusterLabel(id), points: commands.map((x) => ({ x, y: forceAt(curve, x) })) }]}
        />
      </div>
    </div>
  );
}
