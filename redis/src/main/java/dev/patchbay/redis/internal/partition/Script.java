package dev.patchbay.redis.internal.partition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.Base16;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** A Lua script beside this class. It is sent in full only to a Redis that does not have it. */
final class Script {
    static final Script REGISTER = new Script("register.lua");
    static final Script BATCH = new Script("batch.lua");

    private final byte[] source;
    private final String digest;

    private Script(String name) {
        try (InputStream file = requireNonNull(Script.class.getResourceAsStream(name))) {
            source = file.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        digest = Base16.digest(source);
    }

    /** Returns what the script does, as strings. */
    List<String> run(StatefulRedisConnection<byte[], byte[]> link, String key, byte[]... arguments) {
        byte[][] keys = {key.getBytes(UTF_8)};
        List<byte[]> result;
        try {
            result = link.sync().evalsha(digest, ScriptOutputType.MULTI, keys, arguments);
        } catch (RedisNoScriptException notCached) {
            result = link.sync().eval(source, ScriptOutputType.MULTI, keys, arguments);
        }
        return result.stream().map(part -> new String(part, UTF_8)).toList();
    }
}
