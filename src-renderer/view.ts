import { create } from 'zustand';

export type Page = 'fly' | 'camera' | 'tune' | 'dives' | 'service' | 'setup';
export type FlyPanel = 'charts' | 'controls' | 'plan' | 'checklist';

interface View {
  page: Page;
  panel: FlyPanel | undefined;
  help: boolean;
  /** The key of the controller whose guided set-up is open. */
  guidedPad?: string;
  /** The marker just set, while its note can be typed on the picture. */
  marker: { dive: string; marker: number } | undefined;
}

export const useView = create<View>(() => ({
  page: 'fly',
  panel: undefined,
  help: false,
  marker: undefined,
}));
