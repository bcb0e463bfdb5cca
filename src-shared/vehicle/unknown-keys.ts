import * as z from 'zod';
import { DOFS } from './axes';
import { likelyMeant, suggestion, type Path, type Report } from './report';
import { isTree } from './yaml-source';

function unwrap(schema: z.core.$ZodType): z.core.$ZodType {
  if (schema instanceof z.ZodPipe) return unwrap(schema.out);
  const wrapped =
    schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return wrapped ? unwrap(schema.unwrap()) : schema;
}

/**
 * A key that we do not know loads with a warning, since mvp_control has many that Leadline does not apply. It is
 * an error when it looks like a slip for a key that is missing, or stands where only a degree of freedom can.
 */
export function reportUnknownKeys(
  wrapped: z.core.$ZodType,
  value: unknown,
  report: Report,
  path: Path = [],
): void {
  const schema = unwrap(wrapped);
  if (!isTree(value)) return;
  for (const [key, child] of Object.entries(value)) {
    const here = [...path, key];
    if (schema instanceof z.ZodRecord) reportUnknownKeys(schema.valueType, child, report, here);
    if (!(schema instanceof z.ZodObject)) continue;
    const shape = schema.shape as z.ZodRawShape;
    const missing = Object.keys(shape).filter((known) => !(known in value));
    if (Object.hasOwn(shape, key)) reportUnknownKeys(shape[key]!, child, report, here);
    else if (path.length === 2 && path[0] === 'control_modes') {
      report.error(here, `expected a degree of freedom (${DOFS.join(', ')}).${suggestion(key, DOFS)}`);
    } else if (likelyMeant(key, missing))
      report.error(here, `is not a known key.${suggestion(key, missing)}`);
    else report.warn(here, 'is not applied by Leadline. It stays in the file.');
  }
}
