import { setTimeout as sleep } from 'node:timers/promises';
import { HEALTH_WORDS, type Instrument, type InstrumentHealth } from '@shared/contract/instruments';
import type { Check } from '@shared/contract/state';
import { describeReading } from '@shared/instruments/describe';
import { KINDS } from '@shared/instruments/kinds';
import { openSerial } from '../ports/serial-port';
import { FloodGate } from './flood-gate';
import { InstrumentLink } from './instrument-link';

const LISTEN_MS = { least: 300, most: 4000, step: 100 };

/** An instrument with no lock passes: on deck, none has one. */
export function checkOf(label: string, { state, problem, readings }: InstrumentHealth): Check {
  const finding =
    state === 'live'
      ? `${readings.map((reading) => describeReading(reading)).join(', ')}.`
      : state === 'noLock'
        ? 'It answers, and has no lock. That is usual out of the water.'
        : `${HEALTH_WORDS[state]}.`;
  return { label, ok: (state === 'live' || state === 'noLock') && !problem, detail: problem ?? finding };
}

/** For when no console has the instrument open: listens until there is something to say of it. */
export async function tryInstrument(instrument: Instrument): Promise<Check> {
  const { kind, address, label, target = '', gauge } = instrument;
  const gate = new FloodGate(KINDS[kind]);
  const link = new InstrumentLink(KINDS[kind], address, openSerial, gate, target, gauge);
  await sleep(LISTEN_MS.least);
  for (let waited = 0; waited < LISTEN_MS.most; waited += LISTEN_MS.step) {
    if (!['connecting', 'silent'].includes(link.health.state)) break;
    await sleep(LISTEN_MS.step);
  }
  const { health } = link;
  await link.close();
  return checkOf(label, health);
}
