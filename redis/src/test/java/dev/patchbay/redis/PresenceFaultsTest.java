package dev.patchbay.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Patchbay;
import dev.patchbay.support.TestServer;
import dev.patchbay.support.Wait;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each view, kept from the presence events and listed afresh after a gap, comes to equal the room. */
class PresenceFaultsTest {
    @RegisterExtension
    final TestServer server = new TestServer();

    private final Rig rig = new Rig(server);
    private RedisProcess redis;
    private Tap tap;
    private Patchbay healthy;
    private Patchbay troubled;
    private Witness observer;
    private Witness member;

    @ParameterizedTest
    @ValueSource(strings = {"/", "/plain"})
    void afterAnEvictedNodeComesBack(String namespace) {
        start(namespace, Duration.ofSeconds(2), Duration.ofSeconds(5));

        tap.freeze();
        rig.assertAllSeeEachOther(observer);
        Witness newcomer = rig.witness(healthy, namespace, Rig.WITH_PRESENCE);
        tap.thaw();

        rig.assertAllSeeEachOther(observer, member, newcomer);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterAResumeOnAnotherNodeWhileTheFirstIsCutOff(boolean succeeds) {
        start("/", Wait.PATIENCE, Wait.PATIENCE);
        String before = member.id();

        tap.freeze();
        member.close();
        if (!succeeds) {
            member.loseOffset();
        }
        member.connect(healthy);
        rig.assertHeals(healthy, "a resume");
        tap.thaw();
        // The late leave has come before this publish.
        Wait.untilEqual(() -> rig.publish(troubled), true);
        rig.assertHeals(troubled, "a late leave");

        rig.assertAllSeeEachOther(observer, member);
        assertThat(member.id().equals(before)).isEqualTo(succeeds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/plain"})
    void afterAnOutageThatOutlastsThePublishOfALeave(String namespace) {
        start(namespace, Wait.PATIENCE, Duration.ofSeconds(1), "--appendonly", "yes", "--appendfsync", "always");
        Witness staying = rig.witness(troubled, namespace, Rig.WITH_PRESENCE);
        rig.assertAllSeeEachOther(observer, member, staying);

        redis.kill();
        member.close();
        server.log.expect("Publishes are failing");
        redis.start();

        rig.assertAllSeeEachOther(observer, staying);
    }

    @Test
    void afterAResumeThatReplaysAJoinWhoseLeaveWasNeverPublished() {
        start("/", Wait.PATIENCE, Duration.ofSeconds(1), "--appendonly", "yes", "--appendfsync", "always");
        Witness away = rig.witness(healthy, "/", Rig.WITH_PRESENCE);
        rig.assertAllSeeEachOther(observer, member, away);
        away.close();
        Witness visitor = rig.witness(troubled, "/", Rig.WITH_PRESENCE);
        rig.assertAllSeeEachOther(observer, member, visitor);

        redis.kill();
        visitor.close();
        server.log.expect("Publishes are failing");
        redis.start();
        Wait.untilEqual(() -> rig.publish(healthy), true);
        rig.assertAllSeeEachOther(observer, member);
        away.connect(healthy);
        Wait.until(away::numbers, numbers -> !numbers.isEmpty());

        rig.assertAllSeeEachOther(observer, member, away);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/plain"})
    void afterALossOfDataThatOneNodeNoticesLate(String namespace) {
        start(namespace, Wait.PATIENCE, Wait.PATIENCE);

        tap.freeze();
        redis.cli("flushall");
        rig.assertAllSeeEachOther(observer);
        tap.thaw();

        rig.assertAllSeeEachOther(observer, member);
    }

    @Test
    void afterANodeDiesWhoseWillsAreLost() {
        start("/plain", Duration.ofSeconds(2), Duration.ofSeconds(5));

        tap.freeze();
        // As when the node that took them dies too.
        String dropWills = "local dropped = 0 for _, key in ipairs(redis.call('keys', '*routes*')) do"
                + " for _, route in ipairs(redis.call('hkeys', key)) do"
                + " if string.find(route, ARGV[1], 1, true) and string.find(route, '\\3', 1, true) then"
                + " dropped = dropped + redis.call('hdel', key, route) end end end return dropped";
        assertThat(redis.cli("eval", dropWills, "0", member.id())).isEqualTo("1");

        rig.assertAllSeeEachOther(observer);
        tap.thaw();
    }

    private void start(String namespace, Duration nodeTimeout, Duration publishTimeout, String... options) {
        redis = rig.redis(options);
        tap = rig.tap(redis);
        healthy = rig.node(Redis.at(redis.url()).nodeTimeout(nodeTimeout));
        troubled = rig.node(Redis.at(tap.url()).nodeTimeout(nodeTimeout).publishTimeout(publishTimeout));
        observer = rig.witness(healthy, namespace, Rig.WITH_PRESENCE);
        member = rig.witness(troubled, namespace, Rig.WITH_PRESENCE);
        rig.assertAllSeeEachOther(observer, member);
        rig.assertHeals(troubled, "the start");
    }
}
