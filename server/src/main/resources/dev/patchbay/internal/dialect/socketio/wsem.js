// wsem's browser API over a Socket.IO socket of any version. Patchbay serves it, Apache-2.0.
(function (global) {
  "use strict";

  // The server puts its own names here.
  const [REGISTER, UNREGISTER] = ["wsem:register", "wsem:unregister"];

  class WsEventMgr {
    constructor(socket) {
      this.socket = socket;
      this.listeners = new Map();
      // A new connection has no registrations. This also covers those made before the first one.
      socket.on("connect", () => {
        this.listeners.forEach((_, event) => socket.emit(REGISTER, event));
      });
    }

    on(event, listener) {
      if (!this.listeners.has(event)) {
        this.listeners.set(event, new Set());
        // Socket.IO sends it when it connects, ahead of any later emit.
        this.socket.emit(REGISTER, event);
      }
      if (!this.listeners.get(event).has(listener)) {
        this.listeners.get(event).add(listener);
        this.socket.on(event, listener);
      }
    }

    /** Ends one listener, or all of the event's if none is given. */
    end(event, listener) {
      const listeners = this.listeners.get(event);
      if (!listeners) {
        return;
      }
      for (const ended of listener ? [listener] : [...listeners]) {
        listeners.delete(ended);
        this.socket.off(event, ended);
      }
      if (listeners.size === 0) {
        this.listeners.delete(event);
        this.socket.emit(UNREGISTER, event);
      }
    }

    emit(...eventAndArguments) {
      this.socket.emit(...eventAndArguments);
    }
  }

  global.WsEventMgr = WsEventMgr;
})(globalThis.window ?? globalThis);
