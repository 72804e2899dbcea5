/** What declarations are made with: name patterns, and the seal that ends the declaring. */
@NullMarked
package dev.patchbay.internal.config.support;

import org.jspecify.annotations.NullMarked;
