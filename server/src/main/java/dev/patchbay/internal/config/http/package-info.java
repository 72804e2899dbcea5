/** The declared routes, static files, origins and proxies. */
@NullMarked
package dev.patchbay.internal.config.http;

import org.jspecify.annotations.NullMarked;
