import type { ComponentType } from 'react';
import { create } from 'zustand';
import { messageOf } from '@shared/errors';
import { afterFirstPicture } from './video/first-picture';
import type { Page } from './station/view';

const LOAD_INTERVAL_MS = 60;

interface Entry {
  title: string;
  /** A `panel` stands beside the picture; a `wide` page leaves it a corner. */
  layout: 'panel' | 'wide';
  load: () => Promise<{ default: ComponentType }>;
}

export const PAGES: Record<Page, Entry> = {
  fly: { title: 'Controls', layout: 'panel', load: () => import('./pages/fly/fly-panel') },
  chart: { title: 'Chart', layout: 'wide', load: () => import('./pages/chart/chart-page') },
  camera: { title: 'Camera', layout: 'panel', load: () => import('./pages/camera/camera-page') },
  tune: { title: 'Tune', layout: 'wide', load: () => import('./pages/tune/tune-page') },
  dives: { title: 'Dives', layout: 'wide', load: () => import('./pages/dives/dives-page') },
  service: { title: 'Service', layout: 'wide', load: () => import('./pages/service/service-page') },
  setup: { title: 'Setup', layout: 'wide', load: () => import('./pages/setup/setup-page') },
};

/** Not React's `lazy`, which holds back even a page that has already arrived. */
export const useLoaded = create<Partial<Record<Page, { Content?: ComponentType; problem?: string }>>>(
  () => ({}),
);

export async function loadPage(page: Page): Promise<void> {
  if (useLoaded.getState()[page]?.Content) return;
  const loaded = await PAGES[page].load().then(
    (module) => ({ Content: module.default }),
    (error: unknown) => ({ problem: messageOf(error) }),
  );
  useLoaded.setState({ [page]: loaded });
}

/** Running a page's code for the first time holds up the sticks, so it is done once the picture is up and not in flight. */
export async function loadPages(): Promise<void> {
  await afterFirstPicture;
  for (const page of Object.keys(PAGES) as Page[]) {
    await new Promise((resume) => setTimeout(resume, LOAD_INTERVAL_MS));
    await loadPage(page);
  }
}
