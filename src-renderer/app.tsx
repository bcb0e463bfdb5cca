import { lazy, Suspense, useEffect } from 'react';
import { AlarmStrip } from './fly/alarm-strip';
import { ControlBar } from './fly/control-bar';
import { Help } from './fly/help';
import { Stage } from './fly/stage';
import { StatusBar } from './fly/status-bar';
import { loadPages, PAGES } from './pages';
import { useConnection, useSettings } from './station/store';
import { Boundary } from './ui/boundary';
import { Confirmation } from './ui/confirm';
import { Toasts } from './ui/toasts';
import { useView } from './view';

const FirstRun = lazy(() => import('./setup/first-run'));
const PadGuide = lazy(() => import('./setup/pad-guide'));

function Console() {
  const page = useView((view) => view.page);
  const hasPanel = useView((view) => view.panel !== undefined);
  const guides = useView((view) => view.guidedPad !== undefined);
  const theme = useSettings((settings) => settings.theme);
  const greets = useSettings((settings) => !settings.welcomed) && page === 'fly' && !hasPanel;
  useEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  useEffect(() => void loadPages(), []);
  const { layout, Content } = PAGES[page];
  const bare = page === 'fly' && !hasPanel && !greets;

  return (
    <div className="app">
      <StatusBar />
      <AlarmStrip />
      <main className="workspace" data-layout={bare ? 'full' : layout}>
        <h1 className="unseen">Leadline</h1>
        <Boundary name="The picture">
          <Stage />
        </Boundary>
        {!bare && (
          <div className="page">
            <Boundary name="This page" key={page}>
              <Suspense>{greets ? <FirstRun /> : <Content />}</Suspense>
            </Boundary>
          </div>
        )}
        <Toasts />
      </main>
      <ControlBar />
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
