type Locking = Navigator & { keyboard?: { lock?(codes: string[]): Promise<void> } };

let leavingByButton = false;

export function toggleFullScreen(): void {
  leavingByButton = document.fullscreenElement !== null;
  void (leavingByButton ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}

/** A browser keeps Esc for ending full screen, unless the key is locked. Where it cannot be, that end is all we hear. */
export function hearEscapeInFullScreen(onEscape: () => void): void {
  document.addEventListener('fullscreenchange', () => {
    if (document.fullscreenElement) (navigator as Locking).keyboard?.lock?.(['Escape']).catch(() => {});
    else if (!leavingByButton) onEscape();
    leavingByButton = false;
  });
}
