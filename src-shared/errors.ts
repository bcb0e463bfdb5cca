/** A failure that is fit to show as it stands: it names the cause and, where there is one, the remedy. */
export class UserError extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The system's code for a failure, such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined => (error as { code?: string } | null)?.code;
