import type { Dof } from './axes';
import { suggestion, type Report } from './report';
import { DOF_ALIASES, type GainsEntry, type Parameters } from './schema';
import type { Gains } from './tuning';
import { KILL_MODE, lawObjection, type LoopSpec, type Mode, type Vehicle } from './vehicle';

export const dofNamed = (key: string): Dof => (DOF_ALIASES as Record<string, Dof>)[key] ?? (key as Dof);

function toGains({ p, i, d, i_min, i_max, pid_min, pid_max }: GainsEntry, derivativeFilter: number): Gains {
  return { p, i, d, iMin: i_min, iMax: i_max, outMin: pid_min, outMax: pid_max, derivativeFilter };
}

/** A proportional stage over a PI stage that together act much as the PID does, for a file that gives no cascade. */
function asCascade(gains: Gains): Pick<LoopSpec, 'outer' | 'inner'> {
  const approach = gains.d > 0 && gains.p > 0 ? Math.min(gains.p / gains.d, 4) : 1;
  const tidy = (value: number) => Number(value.toPrecision(3));
  return {
    outer: { p: tidy(approach), i: 0, d: 0, derivativeFilter: gains.derivativeFilter },
    inner: { ...gains, p: tidy(gains.p / approach), i: tidy(gains.i / approach), d: 0 },
  };
}

export function readModes(
  { control_modes, leadline }: Parameters,
  driver: Vehicle['driver'],
  report: Report,
): Mode[] {
  const names = Object.keys(control_modes);
  const references = [
    ...Object.keys(leadline.modes).map((name) => [['modes', name], name] as const),
    ...Object.entries(leadline.holds).map(([hold, name]) => [['holds', hold], name] as const),
    [['aux_mode'], leadline.aux_mode] as const,
  ];
  for (const [path, name] of references) {
    if (name === undefined || names.includes(name)) continue;
    report.error(
      ['leadline', ...path],
      `expected a mode of control_modes, found "${name}".${suggestion(name, names)}`,
    );
  }

  return Object.entries(control_modes).map(([name, entries]) => {
    const extras = leadline.modes[name];
    const loops = Object.entries<GainsEntry>(entries).map(([key, entry]): LoopSpec => {
      const dof = dofNamed(key);
      if (dof !== key && dof in entries)
        report.error(['control_modes', name, key], `is another name for ${dof}, which this mode also has`);
      const { law = 'pid', derivative_filter = 0.02, feedforward = 0, outer, inner } = extras?.[dof] ?? {};
      const objection = lawObjection(law, dof, driver);
      if (objection) report.error(['leadline', 'modes', name, dof, 'law'], objection);
      const gains = { ...toGains(entry, derivative_filter), feedforward };
      const derived = asCascade(gains);
      return {
        mode: name,
        dof,
        law,
        gains,
        outer: outer ? toGains(outer, derivative_filter) : derived.outer,
        inner: inner ? toGains(inner, derivative_filter) : derived.inner,
      };
    });
    if (name === KILL_MODE && loops.length > 0)
      report.error(['control_modes', name], 'expected false: kill controls nothing');
    return { name, loops, setpoints: extras?.setpoints };
  });
}
