package dev.patchbay.internal.jwt;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jwt.SignedJWT;
import dev.patchbay.Refusal;
import dev.patchbay.support.Wait;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyCacheTest {
    private final AtomicLong now = new AtomicLong();
    private final AtomicInteger fetches = new AtomicInteger();
    private final KeyCache cache = new KeyCache(this::fetch, now::get);

    /** Null while the provider is away. */
    private volatile @Nullable String published;

    private volatile CompletableFuture<Void> answer = CompletableFuture.completedFuture(null);
    private ECKey key;
    private SignedJWT good;
    private SignedJWT unknown;

    @BeforeEach
    void publish() throws JOSEException {
        key = Tokens.key("one");
        published = Tokens.setOf(key);
        good = Tokens.signedBy(key, "one");
        unknown = Tokens.signedBy(Tokens.key("other"), "other");
    }

    @ParameterizedTest
    @CsvSource({"two,two", "one,one", ",", "two,", ",two"})
    void aRotatedKeyWorksAtOnceAlsoAfterAForgedToken(@Nullable String keyId, @Nullable String tokenId)
            throws JOSEException {
        assertThat(status(good)).isEqualTo(200);
        assertThat(status(unknown)).isEqualTo(401);
        ECKey next = Tokens.key(keyId);
        published = Tokens.setOf(key, next);

        assertThat(status(Tokens.signedBy(next, tokenId))).isEqualTo(200);
        assertThat(status(good)).isEqualTo(200);
        assertThat(fetches).hasValue(3);
    }

    @Test
    void aWithdrawnKeyStopsWorking() {
        assertThat(status(good)).isEqualTo(200);
        published = Tokens.setOf();
        now.addAndGet(KeyCache.FRESH_MILLIS);

        Wait.untilEqual(() -> status(good), 401);
    }

    @Test
    void anOutageIsNeverA401AndEndsWhenTheProviderIsBack() {
        String keys = published;
        published = null;
        assertThat(Stream.generate(() -> status(good)).limit(5)).containsOnly(503);

        published = keys;

        assertThat(status(good)).isEqualTo(200);
    }

    @Test
    void knownKeysServeThroughAnOutageForAnHour() {
        assertThat(status(good)).isEqualTo(200);
        published = null;
        assertThat(status(unknown)).isEqualTo(503);

        now.addAndGet(KeyCache.FRESH_MILLIS);
        assertThat(status(good)).isEqualTo(200);
        now.addAndGet(KeyCache.USABLE_MILLIS);
        assertThat(status(good)).isEqualTo(503);
    }

    @Test
    void madeUpTokensShareAFetchAndHoldFewThreadsWhileGoodOnesPass() {
        assertThat(status(good)).isEqualTo(200);
        answer = new CompletableFuture<>();
        List<CompletableFuture<Integer>> flood = Stream.generate(
                        () -> CompletableFuture.supplyAsync(() -> status(unknown), job -> new Thread(job).start()))
                .limit(KeyCache.MAX_DOUBTFUL + 8)
                .toList();

        Wait.untilEqual(() -> flood.stream().filter(CompletableFuture::isDone).count(), 8L);
        assertThat(status(good)).isEqualTo(200);
        now.addAndGet(1_000);
        answer.complete(null);

        Wait.until(() -> now.addAndGet(1_000), any -> flood.stream().allMatch(CompletableFuture::isDone));
        assertThat(flood).map(Wait::result).filteredOn(status -> status == 401).hasSize(KeyCache.MAX_DOUBTFUL);
        assertThat(fetches).hasValueLessThan(KeyCache.MAX_DOUBTFUL / 2);
    }

    /** Each token comes when the pause between two fetches is over. */
    private int status(SignedJWT token) {
        now.addAndGet(1_000);
        try {
            return cache.anyFits(keys -> keys.verifies(token)) ? 200 : 401;
        } catch (Refusal refusal) {
            return refusal.code();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private KeySet fetch() throws Exception {
        fetches.incrementAndGet();
        answer.join();
        String keys = published;
        if (keys == null) {
            throw new IOException("connection refused");
        }
        return KeySet.parse(keys);
    }
}
