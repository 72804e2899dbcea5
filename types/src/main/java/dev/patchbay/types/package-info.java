/** Generates TypeScript from an app. Start at {@link dev.patchbay.types.TypeScript}. */
@NullMarked
package dev.patchbay.types;

import org.jspecify.annotations.NullMarked;
