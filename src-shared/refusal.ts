import type * as z from 'zod';

function faultOf(issue: z.core.$ZodIssue): string {
  if (issue.code === 'too_big' && issue.origin === 'string')
    return `takes at most ${issue.maximum} characters`;
  if (issue.code === 'too_big')
    return issue.origin === 'array' ? `holds at most ${issue.maximum}` : 'is too large';
  if (issue.code === 'too_small')
    return ['string', 'array'].includes(issue.origin) ? 'cannot be empty' : 'is too small';
  if (issue.code === 'invalid_value') return `takes one of ${issue.values.map(String).join(', ')}`;
  // Our own messages are written to follow the name, and the library's begin with a capital.
  return /^[a-z]/.test(issue.message) ? issue.message : 'is missing, or of the wrong kind';
}

/** A schema's first objection. It gives no number's limit, which is in SI: a field gives its own. */
export function objectionOf({ issues: [issue] }: z.ZodError): string {
  const name = issue!.path.findLast((key) => typeof key === 'string');
  return `${name ? `"${name}"` : 'it'} ${faultOf(issue!)}`;
}

export const refusalOf = (error: z.ZodError): string => `That is not valid: ${objectionOf(error)}.`;
