import { GraduationCap } from 'lucide-react';
import { useEffect } from 'react';
import type { Settings } from '@shared/contract/settings';
import { useInput } from '../../input/input-store';
import { SCREEN } from '../../input/ownership';
import { act, updateSettings } from '../../station/connection';
import { liveFeed } from '../../station/feed';
import { useChosenJob } from '../../station/records';
import { useStation } from '../../station/store';
import { useToasts } from '../../station/toast-store';
import { useView } from '../../station/view';
import { Button } from '../../ui/button';
import { Readout } from '../../ui/readout';
import { STEPS } from './steps';

const LOOK_MS = 250;

type Lesson = NonNullable<Settings['inspection']['lesson']>;

const passOn = (lesson: Lesson) =>
  updateSettings({ inspection: { lesson: { ...lesson, step: lesson.step + 1 } } });

async function end(): Promise<void> {
  await act({ type: 'disarm' });
  await act({ type: 'endLesson' });
}

/** One whole job on the simulator. Each step passes by itself when it has been done. */
export default function Lesson({ lesson }: { lesson: Lesson }) {
  const { step: at } = lesson;
  const { inspection: open } = useChosenJob();
  const byPad = useInput(({ owner }) => owner !== SCREEN);
  const step = STEPS[at];
  useEffect(() => {
    if (at === 0 || step?.opensJob)
      useView.setState({ page: 'fly', panel: step?.opensJob ? 'job' : undefined });
  }, [at, step]);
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
        void passOn(lesson);
    }, LOOK_MS);
    return () => clearInterval(timer);
  }, [lesson, step, open]);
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
      {step && <Button onClick={() => void passOn(lesson)}>Skip</Button>}
      <Button onClick={() => void end()}>End the lesson</Button>
    </section>
  );
}
