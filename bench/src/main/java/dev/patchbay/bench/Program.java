package dev.patchbay.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The servers that can be measured. Each has the handlers {@code echo}, {@code join} and {@code shout}. */
enum Program {
    PATCHBAY,
    SOCKET_IO_ON_NODE,
    SOCKET_IO_ON_BUN,
    NETTY_SOCKETIO;

    private static final String SCRIPT = "bench/peers/socket-io.js";

    /** The command without its flags, to be run in the project's root. */
    List<String> command(String heap) throws IOException {
        return switch (this) {
            case PATCHBAY -> java("examples/reference", "dev.patchbay.reference.ReferenceApp", heap);
            case SOCKET_IO_ON_NODE -> List.of("node", SCRIPT);
            case SOCKET_IO_ON_BUN -> List.of(bun(), SCRIPT);
            case NETTY_SOCKETIO ->
                java("bench/peers/netty-socketio", "dev.patchbay.bench.peer.NettySocketIoServer", heap);
        };
    }

    private static List<String> java(String module, String mainClass, String heap) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = module + "/target/classes:" + Files.readString(Path.of(module, "target", "classpath"));
        return List.of(
                java, "-Xms32m", "-Xmx" + heap, "--enable-native-access=ALL-UNNAMED", "-cp", classPath, mainClass);
    }

    private static String bun() {
        String processor = System.getProperty("os.arch").equals("aarch64") ? "aarch64" : "x64";
        return "bench/peers/node_modules/@oven/bun-linux-" + processor + "/bin/bun";
    }
}
