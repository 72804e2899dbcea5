package dev.patchbay.support;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the log's warnings and errors. An error that no test asked for fails the test, and a leak is such an error. */
public final class LogRecorder {
    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final Set<String> expected = ConcurrentHashMap.newKeySet();
    private final ch.qos.logback.classic.Logger root =
            (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    private final AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
            if (event.getLevel().isGreaterOrEqual(Level.WARN)) {
                lines.add(event.getLevel() + " " + event.getFormattedMessage() + "\n"
                        + ThrowableProxyUtil.asString(event.getThrowableProxy()));
            }
        }
    };

    /** Waits for an entry that holds this text, and returns it with its stack trace. */
    public String expect(String text) {
        expected.add(text);
        return Wait.until(() -> matching(text), found -> !found.isEmpty()).get(0);
    }

    public List<String> matching(String text) {
        return lines.stream().filter(line -> line.contains(text)).toList();
    }

    /** Netty reports a buffer that was never released once it has been collected and another is allocated. */
    public static void revealLeaks() {
        System.gc();
        io.netty.buffer.ByteBufAllocator.DEFAULT.directBuffer(1).release();
    }

    static void checkForLeaks() {
        LogRecorder log = new LogRecorder();
        log.start();
        revealLeaks();
        log.stopAndCheck();
    }

    void start() {
        lines.clear();
        expected.clear();
        appender.start();
        root.addAppender(appender);
    }

    void stopAndCheck() {
        root.detachAppender(appender);
        assertThat(lines)
                .as("unexpected errors in the log")
                .noneMatch(line -> line.startsWith("ERROR") && expected.stream().noneMatch(line::contains));
    }
}
