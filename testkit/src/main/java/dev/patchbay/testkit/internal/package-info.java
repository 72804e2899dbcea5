/** The test kit as one more dialect, on a transport with no network. Not public API. */
@NullMarked
package dev.patchbay.testkit.internal;

import org.jspecify.annotations.NullMarked;
