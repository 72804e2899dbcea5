/** JSON-RPC 2.0 over a WebSocket and over POST. */
@NullMarked
package dev.patchbay.internal.dialect.jsonrpc;

import org.jspecify.annotations.NullMarked;
