import { useEffect, useRef, type PointerEvent } from 'react';
import { createPortal } from 'react-dom';
import { clamp } from '@shared/maths/scalar';
import { PLACES, type OverlayLayout, type Place } from '@shared/display/overlay-layout';
import { drawOverlay, logoOf, presentMoment, type Drawn } from '../../video/overlay-canvas';
import { largePlayer } from '../../video/player';

const REDRAW_MS = 250;
const WITHOUT_PICTURE = { width: 1280, height: 720 };
/** A line is lower than a finger is wide. */
const REACH = 14;

interface Props {
  layout: OverlayLayout;
  logo: string;
  /** Without an item, it is the logo. */
  onMove: (item: number | undefined, place: Place) => unknown;
}

/** The overlay on the live picture itself. Dragging a line or the logo moves it to another corner or edge. */
export function OverlayPreview({ layout, logo, onMove }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drawn = useRef<Drawn[]>([]);
  const held = useRef<Drawn | undefined>(undefined);
  const { width, height } = largePlayer().useState();
  const size = width > 0 ? { width, height } : WITHOUT_PICTURE;
  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    const draw = async () => {
      const picture = await logoOf(logo);
      context?.reset();
      if (context) drawn.current = drawOverlay(context, layout, presentMoment(), { picture });
    };
    void draw();
    const timer = setInterval(() => void draw(), REDRAW_MS);
    return () => clearInterval(timer);
  }, [layout, logo]);

  const pointOf = ({ clientX, clientY, currentTarget }: PointerEvent) => {
    const box = currentTarget.getBoundingClientRect();
    const scale = Math.min(box.width / size.width, box.height / size.height);
    const x = size.width / 2 + (clientX - box.left - box.width / 2) / scale;
    return { x, y: size.height / 2 + (clientY - box.top - box.height / 2) / scale, reach: REACH / scale };
  };
  const grab = (event: PointerEvent) => {
    const { x, y, reach } = pointOf(event);
    const off = (each: Drawn) =>
      Math.hypot(x - clamp(x, each.x, each.x + each.width), y - clamp(y, each.y, each.y + each.height));
    held.current = drawn.current.filter((each) => off(each) < reach).sort((a, b) => off(a) - off(b))[0];
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const follow = (event: PointerEvent) => {
    const { x, y } = pointOf(event);
    const place = PLACES[clamp(Math.floor((3 * x) / size.width), 0, 2) + (y > size.height / 2 ? 3 : 0)]!;
    const item = held.current?.item;
    if (held.current && place !== (item === undefined ? layout.logo : layout.items[item]?.place))
      onMove(item, place);
  };
  const frame = document.querySelector('.workspace > .stage > .picture-frame');
  return (
    frame &&
    createPortal(
      <canvas
        ref={canvas}
        {...size}
        className="overlay-preview"
        role="img"
        aria-label="Preview of the overlay"
        onPointerDown={grab}
        onPointerMove={follow}
        onLostPointerCapture={() => (held.current = undefined)}
      />,
      frame,
    )
  );
}
