package dev.patchbay.bench;

import dev.patchbay.bench.load.Crowd;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The running processes of a {@link Setup}, on loopback and all on the first CPU. */
final class Deployment implements AutoCloseable {
    private static final Duration START_TIMEOUT = Duration.ofSeconds(60);

    private final Setup setup;
    private final Path folder;
    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final List<Integer> ports = new ArrayList<>();
    private final Thread onExit = new Thread(this::kill);
    private @Nullable Path certificate;

    /** The folder takes the processes' log, and a certificate. */
    Deployment(Setup setup, Path folder) {
        this.setup = setup;
        this.folder = folder;
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    void start() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(setup.program().command(setup.heap()));
        command.addAll(setup.flags());
        if (setup.layout() == Setup.Layout.ONE_NODE_WITH_TLS) {
            command.addAll(tlsFlags());
        } else if (setup.layout() == Setup.Layout.TWO_NODES_ON_REDIS) {
            int redis = listen(List.of("redis-server", "--bind", "127.0.0.1", "--save", ""));
            command.addAll(List.of("--redis", "redis://127.0.0.1:" + redis));
            ports.add(listen(command));
        }
        ports.add(listen(command));
    }

    Crowd newCrowd() {
        return new Crowd(ports, certificate);
    }

    int firstPort() {
        return ports.get(0);
    }

    /** User and kernel time, of every process. */
    Duration cpuTime() {
        return processes.stream()
                .map(process -> process.info().totalCpuDuration().orElseThrow())
                .reduce(Duration.ZERO, Duration::plus);
    }

    long residentKibibytes() throws IOException {
        long total = 0;
        for (Process process : processes) {
            for (String line : Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"))) {
                total += line.startsWith("VmRSS:") ? Long.parseLong(line.replaceAll("\\D", "")) : 0;
            }
        }
        return total;
    }

    @Override
    public void close() {
        kill();
        Runtime.getRuntime().removeShutdownHook(onExit);
    }

    private void kill() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }

    private List<String> tlsFlags() throws IOException, InterruptedException {
        certificate = folder.resolve("certificate.pem");
        List<String> files =
                List.of(certificate.toString(), folder.resolve("key.pem").toString());
        String request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1"
                + " -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1";
        if (launch(List.of(request.split(" ", -1)), "-out", files.get(0), "-keyout", files.get(1))
                        .waitFor()
                != 0) {
            throw new IOException("openssl made no certificate: see " + log());
        }
        return List.of("--tls", files.get(0), files.get(1));
    }

    /** Starts a server on a free port, and returns the port once it answers. */
    private int listen(List<String> command) throws IOException, InterruptedException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Process process = launch(command, "--port", String.valueOf(port));
        processes.add(process);
        Instant deadline = Instant.now().plus(START_TIMEOUT);
        while (!answers(port)) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS) || Instant.now().isAfter(deadline)) {
                throw new IOException(command.get(0) + " did not start: see " + log());
            }
        }
        return port;
    }

    private Process launch(List<String> command, String... more) throws IOException {
        List<String> pinned = new ArrayList<>(List.of("taskset", "--cpu-list", "0"));
        pinned.addAll(command);
        pinned.addAll(List.of(more));
        ProcessBuilder builder = new ProcessBuilder(pinned)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()));
        // Or Bun would send crash reports home.
        builder.environment().put("DO_NOT_TRACK", "1");
        return builder.start();
    }

    private Path log() {
        return folder.resolve("servers.log");
    }

    private static boolean answers(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
