package dev.patchbay.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchbay.support.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A real redis-server on a free loopback port, with a folder of its own. */
final class RedisProcess implements AutoCloseable {
    final int port = freePort();
    final Path folder;

    private final List<String> command = new ArrayList<>(List.of("redis-server"));
    private Process process;

    RedisProcess(String... options) {
        try {
            folder = Files.createTempDirectory("patchbay-redis");
            command.add(Files.createFile(folder.resolve("redis.conf")).toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        command.addAll(List.of(
                "--bind", "127.0.0.1", "--port", String.valueOf(port), "--dir", folder.toString(), "--save", ""));
        command.addAll(List.of(options));
        start();
    }

    static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String url() {
        return "redis://127.0.0.1:" + port;
    }

    void start() {
        try {
            process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException("redis-server must be on the PATH: ./run test installs it", e);
        }
        Wait.until(() -> cli("ping"), answer -> answer.equals("PONG") || answer.contains("NOAUTH"));
    }

    /** Ends Redis as a service manager does, so that it writes what it is set to. */
    void stop() {
        process.destroy();
        process.onExit().join();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    String cli(String... arguments) {
        try {
            return new String(startCli(arguments).getInputStream().readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Process startCli(String... arguments) throws IOException {
        List<String> all = new ArrayList<>(List.of("redis-cli", "-h", "127.0.0.1", "-p", String.valueOf(port)));
        all.addAll(List.of(arguments));
        return new ProcessBuilder(all).redirectErrorStream(true).start();
    }

    @Override
    public void close() throws IOException {
        kill();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }
}
