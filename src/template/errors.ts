/** Why a template cannot be rendered. The reason names types and places, never a value: it may be a secret. */
export class TemplateError extends Error {
  constructor(
    reason: string,
    readonly remedy?: string,
  ) {
    super(reason);
  }
}

export function refuse(reason: string, remedy?: string): never {
  throw new TemplateError(reason, remedy);
}
