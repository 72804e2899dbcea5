/** Each dialect's options. */
@NullMarked
package dev.patchbay.internal.config.dialects;

import org.jspecify.annotations.NullMarked;
