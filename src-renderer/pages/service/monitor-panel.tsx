import { Pause, Play } from 'lucide-react';
import { useState } from 'react';
import { sends } from '../../station/connection';
import { announceFile } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { Checks, Notice } from '../../ui/layout';
import { Readout } from '../../ui/readout';

export function MonitorPanel() {
  const [paused, setPaused] = useState(false);
  const { result: report, error } = useRequest({ type: 'readMonitor' }, 0, paused ? undefined : 700);
  return (
    <>
      <div className="row">
        <Button icon={paused ? Play : Pause} onClick={() => setPaused(!paused)}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <Button onClick={sends({ type: 'saveCapture' }, announceFile)}>Save a capture</Button>
        <p className="grow end">
          Round trip <Readout channel="roundTrip" /> · unanswered <Readout channel="linkErrors" />
          <br />
          Lately: {report?.damagedPackets ?? 0} damaged packets, {report?.skippedBytes ?? 0} stray bytes
        </p>
      </div>
      {report?.packets.length === 0 || error ? (
        <Notice>{error ?? 'There is no traffic. Connect a vehicle in Setup.'}</Notice>
      ) : null}
      <ul className="monitor">
        {report?.packets.map(({ gapMs, direction, summary, fields }, i) => (
          <li key={i}>
            <b>
              +{gapMs.toFixed(1)} ms {direction === 'sent' ? '→' : '←'} {summary}
            </b>{' '}
            <span className="quiet">{fields}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

export function DoctorPanel() {
  const [revision, setRevision] = useState(0);
  const { result: checks, error } = useRequest({ type: 'doctor' }, revision);
  return (
    <>
      <div className="row">
        <Button onClick={() => setRevision(revision + 1)}>Check again</Button>
        <Button onClick={sends({ type: 'saveSupportBundle' }, announceFile)}>Save a support bundle</Button>
      </div>
      {checks ? (
        <Checks checks={checks} />
      ) : (
        <Notice caution={error !== undefined}>{error ?? 'Checking…'}</Notice>
      )}
      <p className="quiet">
        The bundle holds settings without passwords, the vehicle file, recent alarms, captures of the bus and
        instruments, and the newest dive log if it is under 32 MB.
      </p>
    </>
  );
}
