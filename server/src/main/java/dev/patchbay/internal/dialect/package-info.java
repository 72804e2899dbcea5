/** What several dialects share. Each dialect is a package below this one. */
@NullMarked
package dev.patchbay.internal.dialect;

import org.jspecify.annotations.NullMarked;
