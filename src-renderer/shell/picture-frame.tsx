import { createContext, useLayoutEffect, useRef, useState, type CSSProperties, type ReactNode } from 'react';
import { clamp, round } from '@shared/maths/scalar';

/** The HUD is drawn for a picture of this size, and grows with a larger one. */
const DESIGN = { width: 1280, height: 686 };
const MOST_SCALE = 3;
/** To fill the frame, a picture must keep this much of itself. Otherwise it is shown whole. */
const LEAST_KEPT = { width: 0.8, height: 0.7 };

/**
 * A moving layer keeps the sharpness at which it was first drawn, so it takes this as its key. Nothing else may: an
 * alarm can change the scale while a thumb is on a stick.
 */
export const PictureScale = createContext(1);

interface Props {
  /** A canvas or a video. */
  picture: ReactNode;
  /** Its width over its height, if it may be cropped. */
  aspect?: number;
  children: ReactNode;
}

/** A picture, and over it the children, scaled to the room that there is. */
export function PictureFrame({ picture, aspect, children }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState(DESIGN);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setSize(entry!.contentRect));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  const scale = round(clamp(Math.min(width / DESIGN.width, height / DESIGN.height), 1, MOST_SCALE), 1);
  const stretch = (aspect ?? NaN) / (width / height);
  return (
    <div
      className="picture-frame"
      ref={frame}
      data-fills={1 / stretch >= LEAST_KEPT.width && stretch >= LEAST_KEPT.height}
    >
      {picture}
      <div className="over-picture" style={{ '--scale': scale } as CSSProperties}>
        <PictureScale value={scale}>{children}</PictureScale>
      </div>
    </div>
  );
}
