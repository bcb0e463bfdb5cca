import { lazy, Suspense, useEffect } from 'react';
import { loadPage, loadPages, PAGES, useLoaded } from './page-table';
import { AlarmStrip } from './shell/alarm-strip';
import { CleanPictureTools } from './shell/clean-picture';
import { ControlBar } from './shell/control-bar';
import { Help } from './shell/help';
import { Stage } from './shell/stage';
import { StatusBar } from './shell/status-bar';
import { useConnection, useSettings } from './station/store';
import { Boundary } from './ui/boundary';
import { Confirmation } from './ui/confirm';
import { Loading, Notice } from './ui/layout';
import { Toasts } from './ui/toasts';
import { useView, type Page } from './station/view';

const FirstRun = lazy(() => import('./pages/setup/first-run'));
const Lesson = lazy(() => import('./pages/lesson/lesson'));
const PadGuide = lazy(() => import('./pages/setup/pad-guide'));

function OpenPage({ page }: { page: Page }) {
  const { Content, problem } = useLoaded((loaded) => loaded[page]) ?? {};
  useEffect(() => void loadPage(page), [page]);
  if (Content) return <Content />;
  return (
    <div className="main scroll">
      {problem === undefined ? (
        <Loading what={PAGES[page].title} />
      ) : (
        <Notice caution>
          {PAGES[page].title} did not load ({problem}). Flight is not affected. Disarm, and open Leadline
          again.
        </Notice>
      )}
    </div>
  );
}

function Console() {
  const page = useView((view) => view.page);
  const clean = useView((view) => view.clean);
  const hasPanel = useView((view) => view.panel !== undefined);
  const guides = useView((view) => view.guidedPad !== undefined);
  const lesson = useSettings(({ inspection }) => inspection.lesson);
  const theme = useSettings((settings) => settings.theme);
  const pilot = useConnection((connection) => connection.pilot);
  const greets = useSettings((settings) => !settings.welcomed) && pilot && page === 'fly' && !hasPanel;
  useEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  useEffect(() => void loadPages(), []);
  const layout = clean || (page === 'fly' && !hasPanel && !greets) ? 'full' : PAGES[page].layout;

  return (
    <div className="app">
      {!clean && <StatusBar />}
      {!clean && <AlarmStrip />}
      <Suspense>{lesson && <Lesson lesson={lesson} />}</Suspense>
      <main className="workspace" data-layout={layout}>
        <h1 className="unseen">Leadline</h1>
        <Boundary name="The picture">
          <Stage kind={clean ? 'clean' : layout === 'wide' ? 'small' : 'large'} />
        </Boundary>
        {layout !== 'full' && (
          <div className="page">
            <Boundary name="This page" key={page}>
              <Suspense fallback={<Loading what="Leadline" />}>
                {greets ? <FirstRun /> : <OpenPage page={page} />}
              </Suspense>
            </Boundary>
          </div>
        )}
        {clean ? <CleanPictureTools /> : <Toasts />}
      </main>
      {!clean && <ControlBar />}
      <Help />
      <Suspense>{guides && <PadGuide />}</Suspense>
      <Confirmation />
    </div>
  );
}

export function App() {
  const ready = useConnection((connection) => connection.ready);
  return ready ? <Console /> : <p className="splash">Connecting to Leadline…</p>;
}
