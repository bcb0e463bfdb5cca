/** Long enough for another of our windows to say that it has the focus. */
const GRACE_MS = 120;
const ANNOUNCE_MS = 400;

/**
 * Whether this window can still read the controls. Without the focus it gets no keys, and on Windows an Xbox pad goes
 * dead with no sign. A pad is believed again once it is seen to move.
 */
export class Focus {
  private blurredAt: number | undefined;
  private siblingUntil = 0;
  private padAtBlur: string | undefined;
  private padMoves = false;
  private hadFocus = document.hasFocus();
  private readonly siblings = new BroadcastChannel('focus');

  constructor() {
    this.siblings.onmessage = ({ data }) =>
      (this.siblingUntil = data ? performance.now() + 2 * ANNOUNCE_MS : 0);
    window.addEventListener('focus', ({ target }) => target === window && this.change(true));
    window.addEventListener('blur', ({ target }) => target === window && this.change(false));
    setInterval(() => this.held && document.hasFocus() && this.siblings.postMessage(true), ANNOUNCE_MS);
  }

  get held(): boolean {
    return this.blurredAt === undefined;
  }

  /** `pad` is the raw state of the pad that has the sticks, if one has. */
  canRead(pad: string | undefined, now: number): boolean {
    // Focus can also go without an event, as to the browser's own tools.
    if (this.hadFocus !== document.hasFocus()) this.change((this.hadFocus = !this.hadFocus));
    if (this.blurredAt === undefined || now - this.blurredAt < GRACE_MS) return true;
    if (now < this.siblingUntil) {
      this.padAtBlur = undefined;
      this.padMoves = false;
      return true;
    }
    if (pad === undefined) return false;
    this.padAtBlur ??= pad;
    // Falling to all zeros is how some pads go dead.
    this.padMoves ||= pad !== this.padAtBlur && /[1-9]/.test(pad);
    return this.padMoves;
  }

  private change(focused: boolean): void {
    this.blurredAt = focused ? undefined : (this.blurredAt ?? performance.now());
    this.padAtBlur = undefined;
    this.padMoves = false;
    this.siblings.postMessage(focused);
  }
}
