package dev.patchbay.client.internal.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.client.internal.link.Settings;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the text/event-stream format, however its bytes are split. */
final class SseParser {
    /** Learns of each block. One with no data only moves the id. */
    interface Sink {
        void accept(@Nullable String id, String name, @Nullable String data);
    }

    private final Settings settings;
    private final Sink sink;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final List<String> data = new ArrayList<>();

    private boolean isAtStart = true;
    private boolean isAfterReturn;
    private int blockBytes;
    private @Nullable String id;
    private String name = "";

    SseParser(Settings settings, Sink sink) {
        this.settings = settings;
        this.sink = sink;
    }

    void read(byte[] chunk) {
        for (byte next : chunk) {
            if (next == '\r' || (next == '\n' && !isAfterReturn)) {
                endLine();
            } else if (next != '\n') {
                line.write(next);
            }
            isAfterReturn = next == '\r';
            if (line.size() > settings.bufferBytes - blockBytes) {
                throw settings.overflow();
            }
        }
    }

    private void endLine() {
        String text = line.toString(UTF_8);
        text = isAtStart && text.startsWith("\ufeff") ? text.substring(1) : text;
        isAtStart = false;
        if (text.isEmpty()) {
            endBlock();
        } else {
            readField(text);
        }
        line.reset();
    }

    private void readField(String text) {
        int colon = text.indexOf(':');
        String value = colon < 0 ? "" : text.substring(text.startsWith(" ", colon + 1) ? colon + 2 : colon + 1);
        switch (colon < 0 ? text : text.substring(0, colon)) {
            case "event" -> name = value;
            case "id" -> id = value;
            case "data" -> {
                data.add(value);
                blockBytes += line.size();
            }
            default -> {} // A comment, or "retry", in whose place the connection has its own back-off.
        }
    }

    private void endBlock() {
        sink.accept(id, name.isEmpty() ? "message" : name, data.isEmpty() ? null : String.join("\n", data));
        data.clear();
        blockBytes = 0;
        id = null;
        name = "";
    }
}
