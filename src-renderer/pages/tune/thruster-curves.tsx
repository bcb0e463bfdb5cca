import { thrusterLabel } from '@shared/contract/channels';
import type { LearnedAxis } from '@shared/contract/flight';
import type { LearnedDof, LearnedThruster } from '@shared/control/learn/model';
import { thrustAt } from '@shared/control/learn/thruster-shape';
import { Plot } from '../../plots/plot';
import { useStation } from '../../station/store';

const percent = (share: number) => `${Math.round(100 * share)} %`;

function curveOf(thruster: LearnedThruster) {
  const points = Array.from({ length: 101 }, (_, i) => 2 * i - 100).map((x) => ({
    x,
    y: 100 * thrustAt(thruster, x / 100),
  }));
  return { label: thrusterLabel(thruster.id), points };
}

/** Thrust against command for each thruster of a learned axis, with the figures that make the curve. */
export function ThrusterCurves({ dof }: { dof: LearnedDof }) {
  // The status is a new object each time, so it is compared as text.
  const text = useStation(({ flight }) => JSON.stringify(flight?.learned?.[dof] ?? null));
  const learned = JSON.parse(text) as LearnedAxis | null;
  if (!learned) return null;
  return (
    <div className="plot-grid">
      <Plot title="Thrust (%) against command" xUnit=" %" lines={learned.thrusters.map(curveOf)} />
      <table aria-label="Learned thrusters">
        <caption>
          {learned.confirmed
            ? 'Learned, and confirmed by this dive.'
            : `A guess so far. ${dof === 'yaw' ? 'Turn both ways' : 'Go up and down'} under water for half a minute.`}
        </caption>
        <thead>
          <tr>
            {['Thruster', 'Dead band', 'Strength', 'Astern', 'Time to full'].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {learned.thrusters.map(({ id, deadBand, strength, astern, slewTime }) => (
            <tr key={id}>
              <th scope="row">{thrusterLabel(id)}</th>
              <td>{percent(deadBand)}</td>
              <td>{strength < 0 ? 'Reversed' : percent(strength)}</td>
              <td>{percent(astern)}</td>
              <td>{slewTime.toFixed(1)} s</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
