import { describe } from 'vitest';
import { seaCases } from './sea';

/** The same tests on each vehicle and law. All but the PRO4 as it ships are slow. */
export function describeSeaCases(tests) {
  for (const [name, launch, about] of seaCases()) {
    const asItShips = about.id === 'pro4' && about.law === 'adaptive' && about.seed === undefined;
    describe(name, { tags: asItShips ? [] : ['slow'] }, () => tests(launch, about));
  }
}
