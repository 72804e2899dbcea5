/** The protocol of vue-sock-rpc, as {@code docs/dialects/sock-rpc.md} defines it. */
@NullMarked
package dev.patchbay.internal.dialect.sockrpc;

import org.jspecify.annotations.NullMarked;
