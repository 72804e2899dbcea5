package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Keeps a session's key and offset exactly as socket.io-client does, over one link after another. */
public final class ResumingClient {
    private static final Pattern EVENT = Pattern.compile("42\\[(.*),'(\\d+)']");

    public SocketIoClient link;
    public String key;
    public String offset;

    private final TestServer server;
    private final String token;

    public ResumingClient(TestServer server, String token) {
        this.server = server;
        this.token = token;
    }

    /** Connects anew, leaving any old link as it is, and returns whether the session was recovered. */
    public boolean resume(Patchbay node) {
        server.use(node);
        String before = key;
        String auth =
                (key == null ? "" : "'pid':'" + key + "',") + (offset == null ? "" : "'offset':'" + offset + "',");
        link = server.engine().join("/", "{" + auth + "'token':'" + token + "'}");
        key = link.welcome("pid");
        return key.equals(before);
    }

    /** The next events, without their offsets. */
    public List<String> take(int count) {
        return Stream.generate(link::next).limit(count).map(this::read).toList();
    }

    private String read(String packet) {
        Matcher event = EVENT.matcher(packet);
        assertThat(event.matches()).as(packet).isTrue();
        offset = event.group(2);
        return event.group(1);
    }
}
