package dev.patchbay.redis.internal.partition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.Base16;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;

/** A Lua script, joined from parts beside this class. It is sent in full only to a Redis that does not have it. */
final class Script {
    static final Script REGISTER = new Script("keys", "register");

    /** Each part may use those before it. */
    static final Script BATCH = new Script(
            "keys", "state", "nodes", "routes", "floors", "journals", "replay", "sessions", "values", "beat", "batch");

    private final byte[] source;
    private final String digest;

    private Script(String... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (String part : parts) {
            try (InputStream file = requireNonNull(Script.class.getResourceAsStream(part + ".lua"))) {
                file.transferTo(joined);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        source = joined.toByteArray();
        digest = Base16.digest(source);
    }

    /** Returns what the script does, as strings. */
    List<String> run(StatefulRedisConnection<byte[], byte[]> link, Collection<String> names, byte[]... arguments) {
        byte[][] keys = names.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);
        List<byte[]> result;
        try {
            result = link.sync().evalsha(digest, ScriptOutputType.MULTI, keys, arguments);
        } catch (RedisNoScriptException notCached) {
            result = link.sync().eval(source, ScriptOutputType.MULTI, keys, arguments);
        }
        return result.stream().map(part -> new String(part, UTF_8)).toList();
    }
}
