package dev.patchbay;

/** What a client connects to a namespace with. */
public interface Handshake extends RequestInfo {
    /** The namespace that the client asks for. */
    Namespace namespace();

    /** Socket.IO's {@code auth} object, or what stands for it in the dialect. An empty object if there is none. */
    Payload auth();

    /** The client's dialect, such as {@code socket.io}. */
    String dialect();
}
