import type { FromPainter, ToPainter } from './messages';
import { Painter } from './painter';

const tell = (message: FromPainter) => postMessage(message);
const painter = new Painter(tell);

addEventListener('message', ({ data }: MessageEvent<ToPainter>) => {
  if (data.type === 'canvas') painter.useCanvas(data.canvas);
  else if (data.type === 'copy') void painter.copy().then((picture) => tell({ type: 'copy', picture }));
  else painter.hear(data);
});
