import { useState } from 'react';
import type { TideFacts, TidePreview } from '@shared/contract/job-commands';
import { elevationText, localText } from '@shared/display/texts';
import { messageOf } from '@shared/errors';
import { counted } from '@shared/inspection/names';
import type { Job } from '@shared/inspection/rows';
import { act, request } from '../../station/connection';
import { useUnits } from '../../station/store';
import { toast, warn } from '../../station/toast-store';
import { Button, FileButton } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Select, TextField } from '../../ui/fields';
import { Notice, Table } from '../../ui/layout';

/** The station refuses what is too large, once it has seen that it is. */
const MOST_SENT = 13 << 20;
const UNSAID = ['', 'Choose…'] as const;
const OFFSETS = Array.from({ length: 27 }, (_, i) => `UTC${i < 12 ? '-' : '+'}${Math.abs(i - 12)}`).filter(
  (zone) => zone !== 'UTC+0',
);
const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
const CHOICES = {
  unit: ['Its levels are in', ['m', 'Metres'], ['ft', 'Feet']],
  dates: ['Its dates have', ['dmy', 'The day first'], ['mdy', 'The month first']],
  zone: [
    'Its times are in',
    ['UTC', 'UTC, or GMT'],
    ...(OWN_ZONE.includes('/') ? [[OWN_ZONE, `This computer's zone, ${OWN_ZONE}`] as const] : []),
    ...OFFSETS.map((zone) => [zone, `${zone}, all year`] as const),
    ...Intl.supportedValuesOf('timeZone').flatMap((zone) =>
      zone === OWN_ZONE || !zone.includes('/') ? [] : [[zone, zone] as const],
    ),
  ],
} as const;

interface Reading {
  name: string;
  bytes: Uint8Array;
  /** What the file does not say. */
  asked: TidePreview['asks'];
  facts: TideFacts;
  preview?: TidePreview;
  problem?: string;
}

/** It asks for whatever the file leaves unsaid, and shows the result before anything is stored. */
export function TideImport({ job }: { job: Job }) {
  const [reading, setReading] = useState<Reading>();
  const units = useUnits();
  const open = async (file: File) => {
    const bytes = new Uint8Array(await file.slice(0, MOST_SENT).arrayBuffer());
    await request({ type: 'previewTide', bytes, facts: {} }).then(
      (preview) =>
        setReading({ name: file.name.slice(0, 200), bytes, asked: preview.asks, facts: {}, preview }),
      (error: unknown) => warn(messageOf(error)),
    );
  };
  const say = async (fact: keyof TideFacts, value: string) => {
    const facts = { ...reading!.facts, [fact]: value || undefined };
    setReading({ ...reading!, facts, preview: undefined });
    const outcome = await request({ type: 'previewTide', bytes: reading!.bytes, facts }).then(
      (preview) => ({ preview, problem: undefined }),
      (error: unknown) => ({ problem: messageOf(error) }),
    );
    setReading((now) => (now?.facts === facts ? { ...now, ...outcome } : now));
  };
  const store = ({ name, bytes, facts }: Reading) => {
    setReading(undefined);
    void act({ type: 'importTide', job: job.id, name, bytes, facts }, (text) => toast({ text }));
  };
  const { points = [], count = 0, facts: settled } = reading?.preview ?? {};
  return (
    <>
      <FileButton accept=".csv,.tsv,.txt" onFiles={([file]) => open(file!)}>
        Import a tide file
      </FileButton>
      {reading && (
        <Dialog title={reading.name} onClose={() => setReading(undefined)}>
          {reading.asked.length > 0 && (
            <p>The file does not say these. Give them as they were when it was made.</p>
          )}
          {reading.asked.map((fact) => {
            const value = reading.facts[fact] ?? '';
            if (fact === 'datum')
              return (
                <TextField
                  key={fact}
                  label="Its levels are above"
                  placeholder={`A datum, such as ${job.datum || 'MLLW'}`}
                  maxLength={60}
                  value={value}
                  onCommit={(text) => say(fact, text)}
                />
              );
            const [label, ...options] = CHOICES[fact];
            return (
              <Select
                key={fact}
                label={label}
                value={value}
                options={[UNSAID, ...options]}
                onChange={(chosen) => say(fact, chosen)}
              />
            );
          })}
          {reading.problem && <Notice caution>{reading.problem}</Notice>}
          {count > 0 && (
            <Table
              headers={['Time here', `Above ${settled?.datum}`]}
              rows={points.map(([time, level]) => [localText(time), elevationText(level, units)])}
            />
          )}
          <Button className="primary" disabled={count === 0} onClick={() => store(reading)}>
            Add {count > 0 ? counted(count, 'level') : 'the levels'}
          </Button>
        </Dialog>
      )}
    </>
  );
}
