import { GraduationCap } from 'lucide-react';
import { useEffect, useState } from 'react';
import { messageOf } from '@shared/errors';
import { useInput } from '../../input/input-store';
import { SCREEN } from '../../input/ownership';
import { request, updateSettings } from '../../station/connection';
import { liveFeed } from '../../station/feed';
import { useStation } from '../../station/store';
import { useToasts, warn } from '../../station/toast-store';
import { useJobRequest } from '../../station/use-request';
import { useView } from '../../station/view';
import { Button } from '../../ui/button';
import { Readout } from '../../ui/readout';
import { LESSON_INSTRUMENTS, LESSON_JOB, STEPS } from './steps';

const LOOK_MS = 250;

const ownInstruments = () => useStation.getState().settings.instruments.filter(({ practice }) => !practice);

/** Returns the job that it has made, and the one that was chosen before. */
async function prepare(): Promise<{ job: string; before: string }> {
  const own = ownInstruments();
  const before = useStation.getState().chosenJob?.id ?? '';
  const lent = LESSON_INSTRUMENTS.filter((kind) => !own.some((each) => each.kind === kind && each.on)).map(
    (kind) => ({ kind, practice: true }),
  );
  await request({
    type: 'updateSettings',
    patch: { welcomed: true, connection: { kind: 'simulator' }, instruments: [...own, ...lent] },
  });
  const job = await request({ type: 'createJob', title: LESSON_JOB.title });
  await request({ type: 'importParts', job, bytes: new TextEncoder().encode(LESSON_JOB.parts) });
  useView.setState({ page: 'fly', panel: undefined, large: 'video' });
  return { job, before };
}

/** A real dive must not find itself in the lesson's job. */
async function end(before: string): Promise<void> {
  useView.setState({ lesson: false });
  await request({ type: 'disarm' }).catch(() => {});
  await updateSettings({ instruments: ownInstruments() });
  await request({ type: 'chooseJob', job: before || null }).catch(() => {});
}

function Steps({ job, before }: { job: string; before: string }) {
  const [at, setAt] = useState(0);
  const { result: open } = useJobRequest({ type: 'openJob', job });
  const byPad = useInput(({ owner }) => owner !== SCREEN);
  const simulated = useStation(({ settings }) => settings.connection.kind === 'simulator');
  const step = STEPS[at];
  // Its orders are never shown beside a real vehicle.
  useEffect(() => void (simulated || end(before)), [simulated, before]);
  useEffect(() => {
    const timer = setInterval(() => {
      const state = useStation.getState();
      const { large, panel } = useView.getState();
      const shown = {
        sonarShown: large === 'sonar' || panel === 'sonar',
        handedOver: useToasts.getState().toasts.some(({ folder }) => folder),
      };
      if (
        step?.isDone({
          ...shown,
          state,
          open,
          flight: state.flight,
          read: (channel) => liveFeed.read(channel),
        })
      )
        setAt(at + 1);
    }, LOOK_MS);
    return () => clearInterval(timer);
  }, [at, step, open]);
  return (
    <section className="lesson" aria-label="Lesson">
      <GraduationCap size={20} aria-hidden />
      <p className="grow" role="status">
        <b>{step ? `${at + 1} of ${STEPS.length}. ${step.title}. ` : 'That is a whole job. '}</b>
        {step
          ? (byPad && step.pad) || step.screen
          : 'The folder has the report, the video, and a page to open in a browser.'}
      </p>
      {step?.showsWall && (
        <output aria-label="Wall ahead">
          Wall <Readout channel="wallRange" decimals={1} />
        </output>
      )}
      {step && <Button onClick={() => setAt(at + 1)}>Skip</Button>}
      <Button onClick={() => void end(before)}>End the lesson</Button>
    </section>
  );
}

/** One whole job on the simulator. Each step passes by itself when it has been done. */
export default function Lesson() {
  const [jobs, setJobs] = useState<{ job: string; before: string }>();
  useEffect(() => {
    prepare().then(setJobs, (error: unknown) => {
      warn(`The lesson cannot begin. ${messageOf(error)}`);
      useView.setState({ lesson: false });
    });
  }, []);
  return jobs && <Steps {...jobs} />;
}
