package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Namespace;
import dev.patchbay.RawFrames;
import dev.patchbay.Vuex;
import dev.patchbay.client.support.EachDialect;
import dev.patchbay.client.support.Inbox;
import dev.patchbay.client.support.Rig;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StoreTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Recorder store = new Recorder();

    private static class Recorder implements Store {
        final Inbox<String> log = new Inbox<>();

        @Override
        public void commit(String mutation, Payload data) {
            log.accept("commit " + mutation + (mutation.endsWith("ONERROR") ? "" : " " + data.json()));
        }

        @Override
        public void dispatch(String action, Payload data) {
            log.accept("dispatch " + action + " " + data.json());
        }
    }

    @EachDialect
    void framesAndEventsAreRouted(Dialect dialect) {
        rig.connect(dialect).bind(store, config -> config.prefix("PUBLIC_", "public_"));
        Namespace root = rig.namespace("/");

        Vuex.commit(root, "chat", "setTitle", "Hi");
        Vuex.dispatch(root, "", "reload", 1);
        root.emit(RawFrames.JSON, Map.of("plain", true));
        root.emit("someNews", 1, 2);

        store.log.expect(
                "commit PUBLIC_ONOPEN null",
                "commit chat/setTitle \"Hi\"",
                "dispatch reload 1",
                "commit PUBLIC_ONMESSAGE {\"plain\":true}",
                "commit PUBLIC_SOMENEWS [1,2]",
                "dispatch public_someNews [1,2]");
    }

    @Test
    void theLifecycleIsCommittedUnderChosenNames() {
        Connection connection = rig.prepare(Dialect.JSON_EVENTS, "/", config -> config.reconnectAttempts(1));
        connection.bind(store, config -> config.rename(StoreConfig.Lifecycle.ONOPEN, "✅ connected"));
        result(connection.connect());

        rig.cable().unplug();

        store.log.expect(
                "commit ✅ connected null",
                "commit SOCKET_ONERROR",
                "commit SOCKET_ONCLOSE null",
                "commit SOCKET_RECONNECT 1",
                "commit SOCKET_ONERROR",
                "commit SOCKET_RECONNECT_ERROR true");
    }

    @Test
    void aHookChangesOrDropsWhatPasses() {
        Connection connection = rig.connect(Dialect.SOCKET_IO);
        StoreBinding binding = connection.bind(
                store,
                config -> config.passThrough(next -> new Recorder() {
                    @Override
                    public void dispatch(String action, Payload data) {
                        next.commit("from/" + action, data);
                    }
                }));
        Inbox<Integer> heard = new Inbox<>();
        connection.on("news", Integer.class, heard);

        rig.namespace("/").emit("news", 1);
        heard.expect(1);
        binding.close();
        rig.namespace("/").emit("news", 2);

        heard.expect(1, 2);
        assertThat(store.log.all()).containsExactly("commit from/news 1");
    }

    @Test
    void actionsAreMirroredButNeverEchoed() {
        AtomicReference<StoreBinding> binding = new AtomicReference<>();
        Inbox<Payload> deferred = new Inbox<>();
        Store mirroring = new Recorder() {
            @Override
            public void dispatch(String action, Payload data) {
                binding.get().mirror(action, data.as(String.class));
                deferred.accept(data);
            }
        };
        binding.set(rig.connect(Dialect.SOCKET_IO).bind(mirroring, config -> {}));

        rig.namespace("/").emit("note", "from the server");
        binding.get().mirror("note", deferred.first());
        binding.get().mirror("note", "from the user");

        rig.app.log.expect("from the user");
    }
}
