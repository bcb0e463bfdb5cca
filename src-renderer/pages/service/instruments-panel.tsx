import { Pause, Play } from 'lucide-react';
import { useState } from 'react';
import type { InstrumentStatus } from '@shared/contract/instruments';
import { InstrumentHealth } from '../../panels/instrument-health';
import { sends } from '../../station/connection';
import { useStation } from '../../station/store';
import { announceFile } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { Segmented } from '../../ui/fields';
import { Notice } from '../../ui/layout';

function Monitor({ status }: { status: InstrumentStatus }) {
  const [paused, setPaused] = useState(false);
  const { id } = status;
  const { result: traffic, error } = useRequest(
    { type: 'readInstrumentMonitor', id },
    0,
    paused ? undefined : 700,
  );
  return (
    <>
      <InstrumentHealth status={status} />
      <div className="row">
        <Button icon={paused ? Play : Pause} onClick={() => setPaused(!paused)}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <Button onClick={sends({ type: 'saveInstrumentCapture', id }, announceFile)}>Save a capture</Button>
        <p className="grow end quiet">Newest first. → sent, ← received.</p>
      </div>
      {(error ?? traffic?.length === 0) && <Notice>{error ?? 'No bytes have passed yet.'}</Notice>}
      <ul className="monitor">
        {traffic?.toReversed().map(({ ageS, direction, text }, i) => (
          <li key={i}>
            <span className="quiet">
              {ageS.toFixed(1)} s ago {direction === 'sent' ? '→' : '←'}
            </span>{' '}
            <code>{text}</code>
          </li>
        ))}
      </ul>
    </>
  );
}

/** The raw bytes of each instrument. */
export function InstrumentsPanel() {
  const instruments = useStation((state) => state.instruments);
  const [chosen, setChosen] = useState('');
  const status = instruments.find(({ id }) => id === chosen) ?? instruments[0];
  if (!status) return <Notice>No instrument is in use. Add one in Setup, under Instruments.</Notice>;
  return (
    <>
      <Segmented
        bare
        label="Instrument"
        value={status.id}
        options={instruments.map(({ id, label }) => [id, label] as const)}
        onChange={setChosen}
      />
      <Monitor key={status.id} status={status} />
    </>
  );
}
