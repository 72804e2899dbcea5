package dev.patchbay.client;

import java.util.List;

/** What the server sent. A dialect that has room for one value gives several as one array. */
public interface Event {
    /** The name of a bare frame of text that is not JSON. */
    String TEXT = "$text";

    /** The name of a bare binary frame. */
    String BINARY = "$binary";

    /** The name of a bare JSON frame. */
    String JSON = "$json";

    /** The event's name. */
    String name();

    /** All its values. */
    List<Payload> arguments();

    /** A value, or JSON's null if there are not that many. */
    Payload argument(int index);
}
