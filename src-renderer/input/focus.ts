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

  constructor() {
    const siblings = new BroadcastChannel('focus');
    siblings.onmessage = ({ data }) => (this.siblingUntil = data ? performance.now() + 2 * ANNOUNCE_MS : 0);
    const change = (focused: boolean) => {
      [this.blurredAt, this.padAtBlur, this.padMoves] = [
        focused ? undefined : performance.now(),
        undefined,
        false,
      ];
      siblings.postMessage(focused);
    };
    window.addEventListener('focus', ({ target }) => target === window && change(true));
    window.addEventListener('blur', ({ target }) => target === window && change(false));
    setInterval(
      () => this.blurredAt === undefined && document.hasFocus() && siblings.postMessage(true),
      ANNOUNCE_MS,
    );
  }

  get held(): boolean {
    return this.blurredAt === undefined;
  }

  /** `pad` is the raw state of the pad that has the sticks, if one has. */
  canRead(pad: string | undefined, now: number): boolean {
    if (this.blurredAt === undefined || now - this.blurredAt < GRACE_MS) return true;
    if (now < this.siblingUntil) {
      [this.padAtBlur, this.padMoves] = [undefined, false];
      return true;
    }
    if (pad === undefined) return false;
    this.padAtBlur ??= pad;
    // Falling to all zeros is how some pads go dead.
    this.padMoves ||= pad !== this.padAtBlur && /[1-9]/.test(pad);
    return this.padMoves;
  }
}
