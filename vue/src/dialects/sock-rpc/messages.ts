import { PatchbayError, refusal } from "../../core/errors.js";
import { fieldsOf, type Fields } from "../../core/values.js";

export const Type = {
  HELLO: 0,
  SESSION_START: 1,
  SESSION_END: 4,
  CALL: 32,
  STATUS: 34,
  SUBSCRIBE: 48,
  PUBLISH: 49,
  UNSUBSCRIBE: 50,
  HTTP: 64,
  BYTES_START: 176,
  BYTES_END: 180,
  SESSION_START_ERROR: 224,
  SESSION_END_ERROR: 225,
} as const;

export const CANCELLED = 670;

/** What a frame reports as a failure, if anything. */
export function failureIn({ messageType, statusCode, errors, payload }: Fields) {
  const isSessionError =
    messageType === Type.SESSION_START_ERROR || messageType === Type.SESSION_END_ERROR;
  if (!isSessionError && !(Number(statusCode) > 200)) {
    return undefined;
  }
  const { parameters, response } = fieldsOf(payload);
  const message = Array.isArray(errors) ? errors.join("; ") : undefined;
  return refusal(message, statusCode === CANCELLED ? 499 : statusCode, parameters ?? response);
}

/** How a request with streams takes part in its link. */
export interface Streams {
  open(id: string, write: (frame: unknown) => void, stillAlive: () => void): void;
  /** False if the frame is the caller's: its progress or its answer. */
  read(frame: Fields): boolean;
  readData(data: Uint8Array): void;
}

/**
 * A request that only this dialect has. It travels as a call's argument, so that it is queued,
 * timed and cancelled like any call, and its reply is the server's whole frame.
 */
export class OwnRequest {
  constructor(
    readonly members: Fields,
    readonly streams?: Streams,
  ) {}

  /** Only another dialect would try to write it. */
  toJSON(): never {
    throw new PatchbayError("invalid", "Only the sock-rpc dialect can carry this request.");
  }
}
