import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import type { ResultOf } from '@shared/contract/commands';

export type Page = 'fly' | 'chart' | 'camera' | 'tune' | 'dives' | 'service' | 'setup';
export type FlyPanel = 'plots' | 'controls' | 'plan' | 'checklist' | 'sonar' | 'job';

/** Only a second window has one. It is how the station knows whose second it is. */
export const SECOND_KEY = new URLSearchParams(location.search).get('second') ?? undefined;

interface View {
  page: Page;
  /** The picture alone, as a second window shows it. */
  clean: boolean;
  panel: FlyPanel | undefined;
  help: boolean;
  /** The second camera has the large picture. */
  swapped: boolean;
  /** What has the large picture's place on the Fly page. */
  large: 'video' | 'chart' | 'sonar';
  /** Of the large picture's colour. With `split`, only of its right half. */
  restored: boolean;
  split: boolean;
  /** The key of the controller whose guided set-up is open. */
  guidedPad?: string;
  /** The finding just marked, while its note can be typed on the picture. */
  marked: ResultOf<'mark'> | undefined;
}

const FIRST_VIEW: View = {
  page: 'fly',
  clean: SECOND_KEY !== undefined,
  panel: undefined,
  help: false,
  swapped: false,
  large: 'video',
  restored: false,
  split: false,
  marked: undefined,
};

/** How the picture is shown is this window's own choice, and lasts through a reload. */
export const useView: UseBoundStore<StoreApi<View>> = create<View>()(
  persist(() => FIRST_VIEW, {
    name: 'view',
    storage: createJSONStorage(() => sessionStorage),
    partialize: ({ restored, split }) => ({ restored, split }),
  }),
);
