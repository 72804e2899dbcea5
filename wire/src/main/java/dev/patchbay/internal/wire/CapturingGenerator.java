package dev.patchbay.internal.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.core.Base64Variant;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.json.JsonMapper;

/** Writes JSON text, and sets binary values aside where Jackson would turn them into base64. */
final class CapturingGenerator extends JsonGeneratorDelegate {
    private final ByteWriter out;
    private final List<Json.Binary> binaries = new ArrayList<>();

    private CapturingGenerator(JsonMapper mapper, ByteWriter out) {
        super(mapper.createGenerator(new WriterStream(out)), false);
        this.out = out;
    }

    static Json capture(JsonMapper mapper, Consumer<JsonGenerator> writing) {
        // Jackson buffers, so a small value arrives in one piece and the writer grows once, to its size.
        CapturingGenerator generator = new CapturingGenerator(mapper, new ByteWriter(0));
        try (generator) {
            writing.accept(generator);
        }
        return generator.out.toJson(generator.binaries);
    }

    @Override
    public JsonGenerator writeBinary(Base64Variant variant, byte[] data, int offset, int length) {
        delegate.writeNull();
        delegate.flush();
        // A copy, because the caller may reuse its array as soon as the emit returns.
        byte[] copy = Arrays.copyOfRange(data, offset, offset + length);
        binaries.add(new Json.Binary(out.size() - Json.NULL.textSize(), out.size(), copy));
        return this;
    }

    @Override
    public int writeBinary(Base64Variant variant, InputStream data, int length) {
        try {
            byte[] read = length < 0 ? data.readAllBytes() : data.readNBytes(length);
            writeBinary(variant, read, 0, read.length);
            return read.length;
        } catch (IOException e) {
            throw JacksonIOException.construct(e);
        }
    }

    private static final class WriterStream extends OutputStream {
        private final ByteWriter out;

        WriterStream(ByteWriter out) {
            this.out = out;
        }

        @Override
        public void write(int value) {
            out.put(value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            out.put(bytes, offset, length);
        }
    }
}
