import { MEASURES, SEA_VEHICLES, seaTrials, withLaw } from '../support/sea';

const VEHICLES = 50;

const trialsOf = (id) => async (report) => {
  const [adaptive, pid] = ['adaptive', 'pid'].map((law) => seaTrials(withLaw(id, law), VEHICLES));
  for (const [key, [name, unit, median, worst]] of Object.entries(MEASURES)) {
    report(`${id}: ${name}, median`, adaptive[key].median, unit, { most: median });
    report('  worst', adaptive[key].worst, unit, { most: worst });
    report('  PID, median', pid[key].median, unit);
    report('  PID, worst', pid[key].worst, unit);
  }
  report(`${id}: speed at full ahead, median`, adaptive.speed.median, 'm/s');
  const accused = adaptive.trials.filter(({ alarms }) => alarms.length > 0);
  report(`${id}: sound vehicles that raised an alarm or were handed over`, accused.length, '', { most: 0 });
};

/** One benchmark for each shipped vehicle. */
export const SEA = Object.fromEntries(SEA_VEHICLES.map((id) => [`sea-${id}`, trialsOf(id)]));
