import { lazy, Suspense, useEffect, type ComponentType } from 'react';
import { AlarmStrip } from './fly/alarm-strip';
import { ControlBar } from './fly/control-bar';
import { Help } from './fly/help';
import { Stage } from './fly/stage';
import { StatusBar } from './fly/status-bar';
import { useConnection, useSettings } from './station/store';
import { Boundary } from './ui/boundary';
import { Confirmation } from './ui/confirm';
import { Toasts } from './ui/toasts';
import { useView, type Page } from './view';

const FirstRun = lazy(() => import('./setup/first-run'));

/** A `panel` stands beside the picture; a `wide` page leaves it a corner. */
const PAGES: Record<Page, { layout: 'panel' | 'wide'; Content: ComponentType }> = {
  fly: { layout: 'panel', Content: lazy(() => import('./fly/fly-panel')) },
  camera: { layout: 'panel', Content: lazy(() => import('./camera/camera-page')) },
  tune: { layout: 'wide', Content: lazy(() => import('./tune/tune-page')) },
  dives: { layout: 'wide', Content: lazy(() => import('./dives/dives-page')) },
  service: { layout: 'wide', Content: lazy(() => import('./service/service-page')) },
  setup: { layout: 'wide', Content: lazy(() => import('./setup/setup-page')) },
};

function Console() {
  const page = useView((view) => view.page);
  const hasPanel = useView((view) => view.panel !== undefined);
  const theme = useSettings((settings) => settings.theme);
  const greets = useSettings((settings) => !settings.welcomed) && page === 'fly' && !hasPanel;
  useEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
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
      <Confirmation />
    </div>
  );
}

export function App() {
  const ready = useConnection((connection) => connection.ready);
  return ready ? <Console /> : <p className="splash">Connecting to Leadline…</p>;
}
