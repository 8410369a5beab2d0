/** A place in a user's file. */
export interface Origin {
  file: string;
  line?: number;
}

export function formatOrigin({ file, line }: Origin): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** A failure that the user can act on. It is shown as `file:line: cause. remedy`, never with a stack trace. */
export class EnvloomError extends Error {
  readonly reason: string;
  readonly origin: Origin | undefined;
  readonly remedy: string | undefined;

  constructor(reason: string, details: { origin?: Origin; remedy?: string } = {}) {
    const place = details.origin ? `${formatOrigin(details.origin)}: ` : "";
    super(`${place}${reason}${details.remedy ? `. ${details.remedy}` : ""}`);
    this.name = "EnvloomError";
    this.reason = reason;
    this.origin = details.origin;
    this.remedy = details.remedy;
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The message of any thrown value, with Node's `ENOENT: ..., open 'path'` put into plain words. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = /^E[A-Z]+: ([^,]+)/.exec(error.message)?.[1];
  if (!cause) return error.message;
  const { path } = error as NodeJS.ErrnoException;
  return path ? `${path}: ${cause}` : cause;
}
