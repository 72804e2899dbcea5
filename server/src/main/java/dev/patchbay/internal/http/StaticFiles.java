package dev.patchbay.internal.http;

import dev.patchbay.Refusal;
import dev.patchbay.internal.config.http.HttpSettings;
import dev.patchbay.internal.limits.LimitSettings;
import dev.patchbay.internal.loop.WorkerPool;
import dev.patchbay.internal.transport.Exchange;
import dev.patchbay.internal.transport.Query;
import dev.patchbay.internal.transport.RequestHead;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves files from folders and the class path, reading them on workers. Thread-safe. */
final class StaticFiles {
    private static final Logger LOG = LoggerFactory.getLogger(StaticFiles.class);
    private static final String INDEX = "index.html";

    /** The types that the JDK does not know, or knows without a character set. */
    private static final Map<String, String> TYPES = Map.ofEntries(
            Map.entry("html", "text/html; charset=UTF-8"),
            Map.entry("css", "text/css; charset=UTF-8"),
            Map.entry("js", "text/javascript; charset=UTF-8"),
            Map.entry("mjs", "text/javascript; charset=UTF-8"),
            Map.entry("txt", "text/plain; charset=UTF-8"),
            Map.entry("json", "application/json"),
            Map.entry("map", "application/json"),
            Map.entry("wasm", "application/wasm"),
            Map.entry("svg", "image/svg+xml"),
            Map.entry("ico", "image/x-icon"),
            Map.entry("webp", "image/webp"),
            Map.entry("woff2", "font/woff2"));

    private final List<HttpSettings.Mount> mounts;
    private final WorkerPool workers;
    private final LimitSettings limits;
    private final ClassLoader classLoader = Thread.currentThread().getContextClassLoader();

    private record Found(long length, long modified, Callable<InputStream> content) {}

    StaticFiles(List<HttpSettings.Mount> mounts, WorkerPool workers, LimitSettings limits) {
        this.limits = limits;
        this.mounts = mounts;
        this.workers = workers;
    }

    /** Returns false if the request is not for any folder. */
    boolean serve(Exchange exchange) {
        String method = exchange.head().method();
        String path = Query.decode(exchange.head().path(), false);
        boolean reads = method.equals("GET") || method.equals("HEAD");
        if (!reads || !isPlain(path) || mounts.stream().noneMatch(mount -> (path + "/").startsWith(mount.path()))) {
            return false;
        }
        workers.execute(() -> {
            try {
                answer(exchange, path);
            } catch (Throwable e) {
                LOG.error("A static file could not be read", e);
                exchange.refuse(new Refusal(500, "the file could not be read"));
            }
        });
        return true;
    }

    /** Rules out parent folders, hidden files, and what Windows or a jar's URL would read as more than a name. */
    private static boolean isPlain(String path) {
        return !path.replace("/.well-known/", "/").contains("/.")
                && !path.contains("//")
                && path.chars().noneMatch(next -> next < ' ' || "\\:!%#?".indexOf(next) >= 0);
    }

    private void answer(Exchange exchange, String path) throws Exception {
        String name = path.endsWith("/") ? path + INDEX : path;
        Found file = find(name);
        if (file != null) {
            send(exchange, file, typeOf(name));
        } else if (find(path + "/" + INDEX) != null) {
            // With the slash, the page's relative links stay inside its folder.
            RequestHead head = exchange.head();
            exchange.header(
                    "Location",
                    head.path() + "/" + head.target().substring(head.path().length()));
            exchange.respond(308, null, new byte[0]);
        } else {
            exchange.refuse(new Refusal(404, "there is no such file"));
        }
    }

    private void send(Exchange exchange, Found file, String type) throws Exception {
        String tag = '"' + Long.toHexString(file.modified) + '-' + Long.toHexString(file.length) + '"';
        exchange.header("ETag", tag).header("Cache-Control", "no-cache").header("X-Content-Type-Options", "nosniff");
        if (String.valueOf(exchange.head().header("if-none-match")).contains(tag)) {
            exchange.respond(304, null, new byte[0]);
        } else if (file.length <= FileSender.PIECE_BYTES) {
            try (InputStream content = file.content.call()) {
                exchange.respond(200, type, content.readNBytes(FileSender.PIECE_BYTES));
            }
        } else {
            InputStream content =
                    exchange.head().method().equals("HEAD") ? InputStream.nullInputStream() : file.content.call();
            exchange.stream(
                    type, file.length, link -> new FileSender(exchange.loop(), link, content, workers, limits).start());
        }
    }

    private @Nullable Found find(String path) throws IOException, URISyntaxException {
        for (HttpSettings.Mount mount : mounts) {
            if (path.startsWith(mount.path())) {
                String relative = path.substring(mount.path().length());
                Path folder = mount.folder();
                Found found =
                        folder == null ? inResources(mount.resources() + "/" + relative) : inFolder(folder, relative);
                if (found != null) {
                    return found;
                }
            }
        }
        return null;
    }

    private static @Nullable Found inFolder(Path folder, String relative) throws IOException {
        try {
            Path file = folder.resolve(relative);
            // The real path, so that a link cannot lead out of the folder.
            return Files.isRegularFile(file) && file.toRealPath().startsWith(folder.toRealPath()) ? onDisk(file) : null;
        } catch (InvalidPathException notAName) {
            return null;
        }
    }

    private @Nullable Found inResources(String name) throws IOException, URISyntaxException {
        URL url = classLoader.getResource(name);
        if (url == null) {
            return null;
        }
        if (url.getProtocol().equals("file")) {
            Path file = Path.of(url.toURI());
            return Files.isRegularFile(file) ? onDisk(file) : null;
        }
        URLConnection connection = url.openConnection();
        if (connection instanceof JarURLConnection jar && jar.getJarEntry().isDirectory()) {
            return null;
        }
        // A reproducible jar gives every build the same date, so its checksum tells them apart.
        long version =
                connection instanceof JarURLConnection jar ? jar.getJarEntry().getCrc() : connection.getLastModified();
        return new Found(connection.getContentLengthLong(), version, connection::getInputStream);
    }

    private static Found onDisk(Path file) throws IOException {
        return new Found(
                Files.size(file), Files.getLastModifiedTime(file).toMillis(), () -> Files.newInputStream(file));
    }

    private static String typeOf(String name) {
        String known = TYPES.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
        String type = known == null ? URLConnection.guessContentTypeFromName(name) : known;
        return type == null ? "application/octet-stream" : type;
    }
}
