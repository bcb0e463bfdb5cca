import { UserError } from '@shared/errors';
import { inspect } from '@shared/inspection/inspection';
import { causeOf } from '../../system/files';
import { lowerThreadPriority } from '../../system/priority';
import { offer } from '../../system/thread';
import { stepOf, type Work } from '../../system/work';
import { writePieces } from '../../system/write-pieces';
import { compose } from './compose';
import type { Block, ReportOrder } from './document';
import { htmlPieces } from './html';
import { rasteriser } from './raster';
import { sheetsOf } from './sheets';

/** The share of the work that getting the pictures ready is. */
const COMPOSING = 0.5;

async function write(order: ReportOrder, work: Work): Promise<string[]> {
  const { format, output } = order;
  if (format === 'xlsx') {
    await (await import('./workbook')).writeWorkbook(sheetsOf(inspect(order.records), order), output);
    return [];
  }
  const [{ report, notes }, raster] = await Promise.all([
    compose(order, stepOf(work, 0, COMPOSING).progress),
    rasteriser(),
  ]);
  const { signal, progress } = stepOf(work, COMPOSING, 1);
  if (format === 'html') {
    const render = (block: Block) =>
      block.kind === 'figure' && block.figure.svg.includes('<image')
        ? raster.figure(block.figure)
        : undefined;
    await writePieces(output, htmlPieces(report, render), { signal, progress });
    return notes;
  }
  const writer = format === 'pdf' ? (await import('./pdf')).writePdf : (await import('./word')).writeWord;
  return [...notes, ...(await writer(report, output, raster, progress))];
}

const reportWriter = {
  write: (order: ReportOrder, work: Work) =>
    write(order, work).catch((error: unknown) => {
      throw error instanceof UserError
        ? error
        : new UserError(`The report cannot be written: ${causeOf(error)}.`);
    }),
};
export type ReportWriter = typeof reportWriter;

lowerThreadPriority();
offer(reportWriter);
