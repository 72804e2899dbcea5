package dev.patchbay.client;

import static dev.patchbay.client.support.Wait.failure;
import static dev.patchbay.client.support.Wait.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.client.support.Rig;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
    private static final String PASSWORD = "for-this-test";

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void everyDialectConnectsToAServerThatItTrustsAndToNoOther(@TempDir Path folder) throws Exception {
        SSLContext selfSigned = selfSigned(folder.resolve("keys.p12"));
        rig.start(app -> app.tls(selfSigned));
        String url = rig.cable().url().replace("http:", "https:");
        HttpClient trusting = HttpClient.newBuilder().sslContext(selfSigned).build();

        for (Dialect dialect : Dialect.values()) {
            Connection trusted =
                    rig.prepare(url, config -> config.dialect(dialect).httpClient(trusting));
            Connection wary = rig.prepare(url, config -> config.dialect(dialect).reconnectAttempts(0));

            result(trusted.connect());
            assertThat(result(trusted.call("where", String.class))).isEqualTo("/");
            assertThat(failure(wary.connect())).hasMessageContaining("certification path");
        }
    }

    private static SSLContext selfSigned(Path file) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-ext", "san=ip:127.0.0.1"));
        command.addAll(List.of("-keystore", file.toString(), "-storepass", PASSWORD));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();

        KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
