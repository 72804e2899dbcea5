package dev.patchbay.internal.config.http;

import dev.patchbay.Route;
import dev.patchbay.internal.config.support.NamePattern;
import dev.patchbay.internal.config.support.PatternTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The application's routes, static files and allowed origins. */
public final class HttpSettings {
    /** A folder that is served under a path. Exactly one of {@code folder} and {@code resources} is set. */
    public record Mount(
            String path, @Nullable Path folder, @Nullable String resources) {}

    private static final Pattern ORIGIN = Pattern.compile("[a-z][a-z0-9+.-]*://[^/*\\s]+");

    private final Map<String, PatternTable<Route>> routes = new TreeMap<>();
    private final List<Mount> mounts = new ArrayList<>();
    private final Set<String> origins = new HashSet<>();
    private final List<AddressRange> trustedProxies = new ArrayList<>();

    public void addRoute(String method, String path, Route route) {
        if (!method.matches("[A-Z]+")) {
            throw new IllegalArgumentException("'" + method + "' is not an HTTP method: write one such as 'PUT'");
        }
        routes.computeIfAbsent(method, any -> new PatternTable<>())
                .add("the " + method + " route", NamePattern.path("a route's path", path), route);
    }

    public void addFolder(String path, Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException(
                    "there is no folder " + folder.toAbsolutePath() + " to serve: create it, or mend the path");
        }
        mounts.add(new Mount(mountPath(path), folder, null));
    }

    public void addResources(String path, String folder) {
        String name = folder.replaceAll("^/+|/+$", "");
        if (name.isEmpty()) {
            throw new IllegalArgumentException("the class path's root holds your code: name a folder, such as 'web'");
        }
        if (Thread.currentThread().getContextClassLoader().getResource(name) == null) {
            throw new IllegalArgumentException(
                    "the class path has no folder '" + name + "' to serve: put it under src/main/resources");
        }
        mounts.add(new Mount(mountPath(path), null, name));
    }

    public void addOrigin(String origin) {
        String lowerCase = origin.toLowerCase(Locale.ROOT);
        if (!origin.equals("*") && !ORIGIN.matcher(lowerCase).matches()) {
            throw new IllegalArgumentException("'" + origin
                    + "' is not an origin: write a scheme and a host with no path, such as 'https://app.example.com'");
        }
        // Browsers leave a default port out.
        origins.add(lowerCase.replaceFirst("^(https://.*):443$", "$1").replaceFirst("^(http://.*):80$", "$1"));
    }

    /** The routes by method. */
    public Map<String, PatternTable<Route>> routes() {
        return routes;
    }

    public List<AddressRange> trustedProxies() {
        return trustedProxies;
    }

    public List<Mount> mounts() {
        return mounts;
    }

    public Set<String> origins() {
        return origins;
    }

    private static String mountPath(String path) {
        NamePattern.path("the path of static files", path);
        return path.endsWith("/") ? path : path + "/";
    }
}
