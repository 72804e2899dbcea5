package dev.patchbay.internal.config.dialects;

import dev.patchbay.JsonEventsConfig;
import dev.patchbay.internal.config.support.Seal;
import java.util.List;
import java.util.Set;

/** The options of the JSON events dialect. */
public final class JsonEventsSettings extends DialectSettings implements JsonEventsConfig {
    public static final String DEFAULT_NAME_KEY = "identifier";

    private String nameKey = DEFAULT_NAME_KEY;
    private List<String> subprotocols = List.of();

    public JsonEventsSettings(Seal seal) {
        super(seal, "/ws");
    }

    @Override
    public void nameKey(String key) {
        checkOpen();
        if (Set.of("", "arguments", "data", "$call").contains(key)) {
            throw new IllegalArgumentException("'" + key + "' cannot be the name key: use one such as 'type'");
        }
        nameKey = key;
    }

    @Override
    public void subprotocols(String... names) {
        checkOpen();
        subprotocols = List.of(names);
    }

    public String nameKey() {
        return nameKey;
    }

    public List<String> offeredSubprotocols() {
        return subprotocols;
    }
}
