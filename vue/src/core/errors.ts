export type ErrorKind =
  /** The server said no, or its handler failed. */
  | "refused"
  | "timeout"
  | "cancelled"
  /** There is no connection, or it dropped. A call that was on its way may have run. */
  | "disconnected"
  | "queue-full"
  | "too-large"
  /** The dialect cannot carry it, or a message could not be read or written. */
  | "invalid";

const OWN_CODES: Partial<Record<ErrorKind, number>> = {
  timeout: 408,
  "too-large": 413,
  cancelled: 499,
};

export class PatchbayError extends Error {
  override readonly name = "PatchbayError";
  readonly kind: ErrorKind;
  /** The server's code, which follows HTTP's and is the same on every dialect. */
  readonly code: number | undefined;
  /** What the server's refusal carried besides its message. */
  readonly parameters: unknown;

  constructor(
    kind: ErrorKind,
    message: string,
    details: { code?: number; parameters?: unknown; cause?: unknown } = {},
  ) {
    super(message, details);
    this.kind = kind;
    this.code = details.code ?? OWN_CODES[kind];
    this.parameters = details.parameters;
  }
}

/** A failure as any server may have worded it. */
export function refusal(message: unknown, code?: unknown, parameters?: unknown): PatchbayError {
  return new PatchbayError(
    code === OWN_CODES.cancelled ? "cancelled" : "refused",
    typeof message === "string" ? message : "The server refused.",
    { code: typeof code === "number" ? code : undefined, parameters },
  );
}

export function asPatchbayError(cause: unknown, kind: ErrorKind): PatchbayError {
  if (cause instanceof PatchbayError) {
    return cause;
  }
  return new PatchbayError(kind, cause instanceof Error ? cause.message : String(cause), { cause });
}

/** Whether trying again would only get the same refusal. */
export function isFinal(error: PatchbayError): boolean {
  return error.kind === "refused" && (error.code ?? 0) < 500;
}
