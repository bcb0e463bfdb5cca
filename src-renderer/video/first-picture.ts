import { usePlayer } from './player';

const PATIENCE_MS = 2000;

/** For work at launch that can wait. It resolves with the first picture, or without one a little later. */
export const afterFirstPicture = new Promise<void>((resume) => {
  const stop = usePlayer.subscribe(({ frozen }) => frozen || (stop(), setTimeout(resume, 100)));
  setTimeout(resume, PATIENCE_MS);
});
