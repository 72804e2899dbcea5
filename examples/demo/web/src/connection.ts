// The only module that knows about Socket.IO.
import { io } from "socket.io-client";
import { onScopeDispose, readonly, ref, watch } from "vue";
import { showFailure } from "./notice";
import type { Calls, Events, Tasks } from "./protocol";

export type Status = "connecting" | "connected" | "reconnecting" | "disconnected";

interface Failure {
  emitError: string;
  code: number;
}

export class Cancelled extends Error {}

const CANCELLED_CODE = 499;

// WebSocket comes first because a tab that closes between two polls stays "online" until its
// heartbeat is missed.
const socket = io({
  autoConnect: false,
  transports: ["websocket", "polling"],
  tryAllTransports: true,
});
const currentStatus = ref<Status>("connecting");
let tasksStarted = 0;

export const status = readonly(currentStatus);

export function connect(token: string): void {
  socket.on("connect", () => {
    socket.emit("wsem:register", "todos");
    socket.emit("wsem:register", "chat");
    currentStatus.value = "connected";
  });
  socket.on("disconnect", markOffline);
  socket.on("connect_error", (error) => {
    markOffline();
    // The client retries after a network fault, but a refusal by the server is final.
    if (!socket.active) {
      showFailure(error);
    }
  });
  socket.on("applicationError", (error: { message: string }) => {
    showFailure(error.message);
  });
  socket.auth = { token };
  socket.connect();
}

/** Runs after each connect, which is when a component must fetch what it has missed. */
export function onConnected(handler: () => unknown): void {
  watch(currentStatus, (now) => now === "connected" && handler(), { flush: "sync" });
}

/** Listens for as long as the calling component lives. */
export function onEvent<E extends keyof Events>(event: E, handler: (data: Events[E]) => void) {
  socket.on<string>(event, handler);
  onScopeDispose(() => socket.off<string>(event, handler));
}

export function call<C extends keyof Calls>(event: C, ...args: Parameters<Calls[C]>) {
  return request<ReturnType<Calls[C]>>(event, ...args);
}

export function startTask<T extends keyof Tasks>(
  event: T,
  argument: Tasks[T]["request"],
  onProgress: (progress: Tasks[T]["progress"]) => void,
) {
  tasksStarted += 1;
  const id = String(tasksStarted);
  const listener = (progress: { id: string; value: Tasks[T]["progress"] }) => {
    if (progress.id === id) {
      onProgress(progress.value);
    }
  };
  socket.on("patchbay:progress", listener);
  const reply = request<Tasks[T]["reply"]>("patchbay:call", { id, event }, argument);
  return {
    reply: reply.finally(() => socket.off("patchbay:progress", listener)),
    cancel: () => socket.emit("patchbay:cancel", { id }),
  };
}

async function request<Reply>(event: string, ...args: unknown[]): Promise<Reply> {
  // Socket.IO would hold the call back and send it at some surprising later time.
  if (!socket.connected) {
    throw new Error("Not connected to the server.");
  }
  const reply: unknown = await socket.emitWithAck(event, ...args);
  if (isFailure(reply)) {
    throw reply.code === CANCELLED_CODE ? new Cancelled() : new Error(reply.emitError);
  }
  return reply as Reply;
}

function isFailure(reply: unknown): reply is Failure {
  return typeof reply === "object" && reply !== null && "emitError" in reply;
}

function markOffline(): void {
  currentStatus.value = socket.active ? "reconnecting" : "disconnected";
}
