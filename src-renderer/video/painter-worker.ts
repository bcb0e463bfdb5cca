import type { FromPainter, ToPainter } from './messages';
import { Painter } from './painter';

const tell = (message: FromPainter) => postMessage(message);
const painter = new Painter(tell);

addEventListener('message', ({ data }: MessageEvent<ToPainter>) => {
  if (data.type === 'canvas') painter.useCanvas(data.canvas);
  else if (data.type === 'room') painter.fit(data.room);
  else if (data.type === 'restore') painter.restore(data.restoring);
  else if (data.type === 'copy')
    void painter
      .copy(data.restored)
      .catch(() => undefined)
      .then((copy) => tell({ type: 'copy', copy }));
  else painter.hear(data);
});
