/** One part for each optional library that the application may have. */
@NullMarked
package dev.patchbay.spring.internal.integration;

import org.jspecify.annotations.NullMarked;
