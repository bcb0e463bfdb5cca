import { warn } from '../station/toast-store';

/** A file chooser, a download, another tab, a menu and a drag each take the keys, and the page is told nothing. */
export function barSystemWindows(isArmed: () => boolean): void {
  const bar = (event: Event) => {
    if (!isArmed()) return;
    if (event.type === 'click' || event.type === 'auxclick') {
      if (!(event.target instanceof Element && event.target.closest('a[href], input[type=file]'))) return;
      warn('Disarm first. That opens a window which would take the Disarm keys.');
    }
    event.preventDefault();
  };
  for (const type of ['click', 'auxclick', 'contextmenu', 'dragstart'])
    window.addEventListener(type, bar, true);
}
