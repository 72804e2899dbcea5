package dev.patchbay;

/** One incoming event. */
public interface Call {
    /** The event's name. */
    String event();

    /** Everything that was sent with the event. */
    Arguments arguments();

    /** What the caller sent beside the arguments, such as paging. An empty object if there is nothing. */
    Payload options();

    /** Whether the caller waits for a reply. */
    boolean wantsReply();

    /** The sender. */
    Client client();

    /** The namespace, which is also the audience of all its clients. */
    Namespace namespace();

    /** The clients in any of these rooms, the sender included if it is in one. */
    Audience to(String... rooms);

    /** Every client of the namespace but the sender. Narrow it with {@link Audience#to}. */
    Audience others();
}
