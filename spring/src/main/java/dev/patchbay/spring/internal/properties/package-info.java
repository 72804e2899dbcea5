/** The settings under {@code patchbay} in the application's properties. */
@NullMarked
package dev.patchbay.spring.internal.properties;

import org.jspecify.annotations.NullMarked;
