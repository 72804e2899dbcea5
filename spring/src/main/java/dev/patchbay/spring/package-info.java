/** Patchbay in a Spring Boot application. Begin with {@link dev.patchbay.spring.PatchbayController}. */
@NullMarked
package dev.patchbay.spring;

import org.jspecify.annotations.NullMarked;
