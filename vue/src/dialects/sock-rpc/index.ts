export { openByteSession, type ByteSession } from "./byte-session.js";
export { sockRpc, type SockRpcOptions } from "./dialect.js";
export { callModule, endSession, http, type HttpRequest, type HttpResponse } from "./requests.js";
export type { Ticket } from "./session.js";
