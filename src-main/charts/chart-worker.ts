import { parentPort, workerData } from 'node:worker_threads';
import { codeOf, UserError } from '@shared/errors';
import { causeOf } from '../system/files';
import { lowerThreadPriority } from '../system/priority';
import { convertChart, type ChartOrder } from './convert';
import type { FromChartWorker } from './import-chart';

// One import, in a thread that can be ended at any moment. The libraries that read charts are loaded only here.

lowerThreadPriority();
const post = (message: FromChartWorker) => parentPort!.postMessage(message);
let told = 0;
convertChart(
  workerData as ChartOrder,
  (progress) => progress - told >= 0.01 && post({ progress: (told = progress) }),
).then(
  (content) => post({ content }),
  (error: unknown) =>
    post({
      problem:
        error instanceof UserError || /^E[A-Z]+$/.test(codeOf(error) ?? '')
          ? causeOf(error)
          : `it is damaged, or is not what its name says (${causeOf(error).slice(0, 120)})`,
    }),
);
