import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '@shared/errors';
import { inspect } from '@shared/inspection/inspection';
import { writePieces } from '../dives/write-pieces';
import { causeOf } from '../system/files';
import { lowerThreadPriority } from '../system/priority';
import { compose } from './compose';
import type { Block, ReportOrder } from './document';
import { htmlPieces } from './html';
import { rasteriser } from './raster';
import { sheetsOf } from './sheets';
import type { FromReportWorker } from './write-report';

/** The share of the work that getting the pictures ready is. */
const COMPOSING = 0.5;

const post = (message: FromReportWorker) => parentPort!.postMessage(message);

async function write(order: ReportOrder): Promise<string[]> {
  const { format, output } = order;
  if (format === 'xlsx') {
    await (
      await import('./workbook')
    ).writeWorkbook(sheetsOf(inspect(order.job, order.dives), order), output);
    return [];
  }
  const [{ report, notes }, raster] = await Promise.all([
    compose(order, (share) => post({ progress: COMPOSING * share })),
    rasteriser(),
  ]);
  const progress = (share: number) => post({ progress: COMPOSING + (1 - COMPOSING) * share });
  if (format === 'html') {
    const render = (block: Block) =>
      block.kind === 'figure' && block.figure.svg.includes('<image')
        ? raster.figure(block.figure)
        : undefined;
    await writePieces(output, htmlPieces(report, render), new AbortController().signal, progress);
    return notes;
  }
  const writer = format === 'pdf' ? (await import('./pdf')).writePdf : (await import('./word')).writeWord;
  return [...notes, ...(await writer(report, output, raster, progress))];
}

lowerThreadPriority();
write(workerData as ReportOrder).then(
  (notes) => post({ notes }),
  (error: unknown) =>
    post({
      problem:
        error instanceof UserError ? error.message : `The report cannot be written: ${causeOf(error)}.`,
    }),
);
