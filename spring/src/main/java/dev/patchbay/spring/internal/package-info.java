/** The starter's wiring. Not API. */
@NullMarked
package dev.patchbay.spring.internal;

import org.jspecify.annotations.NullMarked;
