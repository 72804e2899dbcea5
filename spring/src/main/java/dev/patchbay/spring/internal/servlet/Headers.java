package dev.patchbay.spring.internal.servlet;

import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The headers of an answer. They belong to whoever will answer. */
final class Headers {
    /** The container writes these. With a length set, Tomcat would also make the last write a blocking one. */
    private static final Set<String> FRAMING = Set.of("content-length", "transfer-encoding");

    private final List<Map.Entry<String, String>> entries = new ArrayList<>();

    void add(String name, String value) {
        entries.add(Map.entry(name, value));
    }

    /** Replaces what the application's filters set under the same names, except in the headers that are lists. */
    void copyTo(HttpServletResponse response) {
        Set<String> keep = new HashSet<>(Set.of("vary", "set-cookie"));
        for (Map.Entry<String, String> header : entries) {
            String name = header.getKey().toLowerCase(Locale.ROOT);
            if (FRAMING.contains(name)) {
                continue;
            }
            if (keep.add(name)) {
                response.setHeader(header.getKey(), header.getValue());
            } else {
                response.addHeader(header.getKey(), header.getValue());
            }
        }
    }
}
