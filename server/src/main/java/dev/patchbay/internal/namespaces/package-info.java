/** The declared namespaces at run time, and the audiences that the application sends to. */
@NullMarked
package dev.patchbay.internal.namespaces;

import org.jspecify.annotations.NullMarked;
