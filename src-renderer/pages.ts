import { lazy, type ComponentType } from 'react';
import type { Page } from './view';

const LOAD_INTERVAL_MS = 150;

/** A `panel` stands beside the picture; a `wide` page leaves it a corner. */
function page(layout: 'panel' | 'wide', load: () => Promise<{ default: ComponentType }>) {
  return { layout, load, Content: lazy(load) };
}

export const PAGES: Record<Page, ReturnType<typeof page>> = {
  fly: page('panel', () => import('./fly/fly-panel')),
  camera: page('panel', () => import('./camera/camera-page')),
  tune: page('wide', () => import('./tune/tune-page')),
  dives: page('wide', () => import('./dives/dives-page')),
  service: page('wide', () => import('./service/service-page')),
  setup: page('wide', () => import('./setup/setup-page')),
};

/** Running a page's code for the first time holds up the sticks, so it is done at the start and not in flight. */
export async function loadPages(): Promise<void> {
  for (const { load } of Object.values(PAGES)) {
    await new Promise((resume) => setTimeout(resume, LOAD_INTERVAL_MS));
    // A page that fails here says so when it is opened.
    await load().catch(() => {});
  }
}
