package dev.patchbay.redis.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.internal.broker.History;
import dev.patchbay.internal.broker.StoredSession;
import dev.patchbay.internal.model.Action;
import dev.patchbay.internal.model.Event;
import dev.patchbay.internal.model.Scope;
import dev.patchbay.internal.model.Target;
import dev.patchbay.internal.wire.Json;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Format 1, byte for byte. These bytes are in users' Redis: a later version adds cases here, and changes none. */
class FormatTest {
    private static final String ACTION =
            "95a6616374696f6ea12fc393c291a17291a2027594a4656d6974a16e9193aa7b2262223a6e756c6c7d910591a20102c2";
    private static final String SESSION = "96a12fa26964a3616e6e0793a77b226b223a317d90909193050991a172";

    @Test
    void aLoggedActionIsWrittenAndReadAsItAlwaysWas() {
        Target target = new Target(false, List.of("r"), List.of(Target.userKey("u")));
        Event event = new Event(
                "n", List.of(Json.object().put("b", Json.of(new byte[] {1, 2})).build()), false);

        byte[] written = Format.order(new Scope("/", new Scope.Journal("/", 1, 1)), target, new Action.Emit(event));
        History.Entry read = Format.toEntry(1, Packing.unpack(HexFormat.of().parseHex(ACTION)));

        assertThat(HexFormat.of().formatHex(written)).isEqualTo(ACTION);
        assertThat(read.target()).isEqualTo(target);
        assertThat(((Action.Emit) read.action())
                        .event()
                        .arguments()
                        .get(0)
                        .field("b")
                        .binary())
                .containsExactly(1, 2);
    }

    @Test
    void aStoredSessionOpensWhole() {
        StoredSession session = Format.toSession("key", HexFormat.of().parseHex(SESSION));

        assertThat(List.of(session.namespace(), session.clientId(), session.userId(), session.arrival()))
                .containsExactly("/", "id", "ann", 7L);
        assertThat(session.attributes()).hasToString("{k=1}");
        assertThat(session.checkpoints()).containsExactly(new StoredSession.Checkpoint(5, 9, List.of("r")));
    }
}
