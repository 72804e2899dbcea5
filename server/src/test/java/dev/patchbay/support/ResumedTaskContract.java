package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchbay.Refusal;
import dev.patchbay.Task;
import dev.patchbay.internal.wire.Json;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A task that outlives its link reports to the link that resumed, and answers to it. */
public abstract class ResumedTaskContract extends RoamingContract {
    private static final String RECOVER = ",'recover':true";

    /** A running task, which the test drives. */
    private record Job(Task task, CompletableFuture<String> outcome) {
        void finish() {
            outcome.complete("done");
        }

        void refuse() {
            outcome.completeExceptionally(new Refusal(409, "sold out"));
        }
    }

    private final BlockingQueue<Job> started = new LinkedBlockingQueue<>();

    @ParameterizedTest
    @CsvSource({
        "SOCKET_IO,DROP",
        "SOCKET_IO,TAKEOVER",
        "JSON_RPC,DROP",
        "JSON_RPC,TAKEOVER",
        "SOCK_RPC,DROP",
        "SOCK_RPC,TAKEOVER"
    })
    void progressAndTheResultReachTheLinkThatResumed(Wire wire, Loss loss) {
        Roamer ann = startAndConnect(wire);
        Job job = begin(ann, "j1", "");
        job.task.progress(1);
        ann.expect("PROGRESS j1 1");
        lose(ann, loss);
        recoverFully(ann);

        job.task.progress(2);
        ann.expect("PROGRESS j1 2");
        job.finish();

        ann.expect("RESULT j1 'done'");
        assertNothingMoreEvenAfterAResume(ann);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET_IO", "JSON_RPC", "SOCK_RPC"})
    void aResultThatCameWhileTheClientWasAwayArrivesOnceBehindTheTasksEvents(Wire wire) {
        Roamer ann = startAndConnect(wire);
        Job job = begin(ann, "j1", "");
        drop(ann);

        job.task.progress("missed");
        job.task.client().emit("n", 0);
        job.task.namespace().emit("n", 1);
        job.finish();
        recover(ann);

        // Progress that is still on its way when the client comes back may reach it.
        Heard first = ann.next();
        assertThat(first.kind() == Heard.Kind.PROGRESS ? ann.next() : first).hasToString("n 0");
        ann.expect("n 1", "RESULT j1 'done'");
        assertNothingMoreEvenAfterAResume(ann);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET_IO", "JSON_RPC", "SOCK_RPC"})
    void aFailureReachesTheLinkThatResumedAndTheNextIfThatOneDiesToo(Wire wire) {
        Roamer ann = startAndConnect(wire);
        Job job = begin(ann, "j1", "");
        recoverFully(ann);

        job.refuse();
        assertLostOnItsWay(ann, "FAILED_RESULT j1 409");
        recover(ann);

        ann.expect("FAILED_RESULT j1 409");
        assertNothingMoreEvenAfterAResume(ann);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET_IO", "JSON_RPC", "SOCK_RPC"})
    void aCallThatAsksToRecoverKeepsItsResultThroughALinkThatDiedUnseen(Wire wire) {
        Roamer ann = startAndConnect(wire);

        begin(ann, "j1", RECOVER).finish();
        assertLostOnItsWay(ann, "RESULT j1 'done'");
        recover(ann);

        ann.expect("RESULT j1 'done'");
        assertNothingMoreEvenAfterAResume(ann);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET_IO", "JSON_RPC", "SOCK_RPC"})
    void aTaskThatEndsOnItsOwnLinkGetsAnOrdinaryReply(Wire wire) {
        Roamer ann = startAndConnect(wire);
        recoverFully(ann);

        begin(ann, "j1", "").finish();

        ann.expect("REPLY j1 'done'");
        assertNothingMoreEvenAfterAResume(ann);
    }

    @Test
    void socketIoResultsNameTheirEventAndHaveAnIdOnlyIfTheCallHadOne() {
        Roamer ann = startAndConnect(Wire.SOCKET_IO);
        Job wrapped = begin(ann, "j1", "");
        ann.link.pipe().send("42" + HOME + ",7['job','']");
        Job plain = Wait.next(started);
        recoverFully(ann);

        wrapped.refuse();
        Json failure = nextSocketIoResult(ann);
        plain.finish();
        Json success = nextSocketIoResult(ann);

        assertThat(failure.fields()).containsOnlyKeys("id", "event", "error");
        assertThat(failure.stringField("id")).isEqualTo("j1");
        assertThat(failure.stringField("event")).isEqualTo("job");
        assertThat(failure.field("error").stringField("message")).isEqualTo("sold out");
        assertThat(failure.field("error").field("code")).hasToString("409");
        assertThat(success.fields()).containsOnlyKeys("event", "value");
        assertThat(success.stringField("event")).isEqualTo("job");
        assertThat(success.stringField("value")).isEqualTo("done");
    }

    @Test
    void tasksFromSeveralLinksAllReportToTheLatest() {
        Roamer ann = startAndConnect(Wire.SOCKET_IO);
        Job first = begin(ann, "j1", "");
        // Each call is the first on its link, so all have the same ack id.
        recover(ann);
        Job second = begin(ann, "j2", "");
        recover(ann);
        Job third = begin(ann, "j3", "");

        first.task.progress(1);
        ann.expect("PROGRESS j1 1");
        second.finish();
        ann.expect("RESULT j2 'done'");
        first.finish();
        ann.expect("RESULT j1 'done'");
        third.finish();
        ann.expect("REPLY j3 'done'");
    }

    @Test
    void anotherClientOfTheSameUserNeitherHearsOfTheTaskNorCancelsIt() {
        Roamer ann = startAndConnect(Wire.SOCKET_IO);
        Roamer otherTab = connect(Wire.SOCKET_IO, "ann");
        Job job = begin(ann, "j1", "");
        recoverFully(ann);
        recoverFully(otherTab);

        otherTab.link.cancel("j1");
        otherTab.assertSilence();
        job.task.progress(1);
        ann.expect("PROGRESS j1 1");
        job.finish();

        ann.expect("RESULT j1 'done'");
        publish(home, 0, 1, 0);
        otherTab.expect("n 0");
    }

    @ParameterizedTest
    @CsvSource({"SOCKET_IO,1,499", "SOCKET_IO,3,499", "JSON_RPC,1,499", "SOCK_RPC,1,670"})
    void theLinkThatResumedCancelsATaskByItsIdAndNoOther(Wire wire, int resumes, int code) {
        Roamer ann = startAndConnect(wire);
        Job unwanted = begin(ann, "j1", "");
        Job wanted = begin(ann, "j2", "");
        for (int resume = 0; resume < resumes; resume++) {
            recover(ann);
        }

        ann.link.cancel("j1");

        ann.expect("FAILED_RESULT j1 " + code);
        Wait.untilEqual(unwanted.task::isCancelled, true);
        wanted.finish();
        ann.expect("RESULT j2 'done'");
        assertNothingMoreEvenAfterAResume(ann);
    }

    @ParameterizedTest
    @EnumSource
    void aGoodbyeOnTheLinkThatResumedCancelsTheTask(Loss loss) {
        Roamer ann = startAndConnect(Wire.SOCKET_IO);
        Job job = begin(ann, "j1", "");
        lose(ann, loss);
        recoverFully(ann);
        assertThat(job.task.isCancelled()).isFalse();

        ((SocketIoLink) ann.link).sayGoodbye();

        awaitCancelled(job);
    }

    @Test
    void aResumeThatEndsInAGapCancelsTheTaskAndTheNewSessionHearsNothingOfIt() {
        Roamer ann = startAndConnect(Wire.SOCKET_IO);
        Job job = begin(ann, "j1", "");
        ann.offset = "9".repeat(18);

        assertThat(comeBack(ann)).isFalse();

        awaitCancelled(job);
        publish(home, 0, 1, 0);
        ann.expect("n 0");
        ann.assertSilence();
    }

    private Roamer startAndConnect(Wire wire) {
        start(config -> config.recovery(WINDOW).task("job", String.class, (task, unused) -> {
            Job job = new Job(task, new CompletableFuture<>());
            started.add(job);
            return job.outcome;
        }));
        return connect(wire, "ann");
    }

    private Job begin(Roamer client, String id, String members) {
        client.link.call(id, "job", "", members);
        return Wait.next(started);
    }

    /** A reply on the new link proves that the old one has ended, and that no replay is left for progress to miss. */
    private void recoverFully(Roamer client) {
        recover(client);
        client.assertSilence();
    }

    /** Reads past the client, which so keeps its older offset. */
    private static void assertLostOnItsWay(Roamer client, String message) {
        assertThat(client.link.next()).hasToString(message);
    }

    private void assertNothingMoreEvenAfterAResume(Roamer client) {
        client.assertSilence();
        recoverFully(client);
    }

    /** The steps are too short to add up to the window, whose end would cancel the task as well. */
    private void awaitCancelled(Job job) {
        Wait.untilEqual(
                () -> {
                    server.advance(Duration.ofMillis(100));
                    return job.task.isCancelled();
                },
                true);
    }

    private static Json nextSocketIoResult(Roamer client) {
        String packet = client.link.pipe().next();
        assertThat(Quotes.fromJson(packet)).matches("42" + HOME + ",\\['patchbay:result',\\{.*},'\\d+']");
        List<Json> values = Link.parse(packet.substring(packet.indexOf('['))).elements();
        return values.get(1);
    }
}
