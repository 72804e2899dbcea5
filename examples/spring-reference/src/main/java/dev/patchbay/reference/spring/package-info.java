/** The reference app on a servlet container. */
@NullMarked
package dev.patchbay.reference.spring;

import org.jspecify.annotations.NullMarked;
