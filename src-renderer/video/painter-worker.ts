import type { VideoEvent } from '@shared/contract/channel';
import type { Rpc } from '@shared/rpc';
import { connectWorker } from '../station/worker';
import type { PainterReport, Restoring, Room } from './messages';
import { Painter } from './painter';

const painter = new Painter((report) => void page.onReport.asEvent(report));
const calls = {
  onCanvas: (canvas: OffscreenCanvas) => painter.useCanvas(canvas),
  onRoom: (room: Room) => painter.fit(room),
  onRestore: (restoring: Restoring | undefined) => painter.restore(restoring),
  onVideo: (event: VideoEvent) => painter.hear(event),
  /** Of the whole picture, and restored only if that is asked for and is going on. */
  copy: (restored: boolean) => painter.copy(restored).catch(() => undefined),
};
export type PainterCalls = typeof calls;

const page: Rpc<{ onReport(report: PainterReport): void }> = connectWorker(self, calls);
