import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Other people's captures and vehicle files. They are not ours to ship, so tests on them skip by name without it. */
export const sharedData = (...parts) => resolve('../shared/data', ...parts);
export const hasSharedData = existsSync(sharedData());
