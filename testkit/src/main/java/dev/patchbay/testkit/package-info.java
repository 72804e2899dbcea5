/** Tests handlers with no network and no sleeping. Start at {@link dev.patchbay.testkit.TestServer#start}. */
@NullMarked
package dev.patchbay.testkit;

import org.jspecify.annotations.NullMarked;
