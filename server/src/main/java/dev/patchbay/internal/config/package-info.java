/** What the application declared, checked as it was declared. It does not change once the server exists. */
@NullMarked
package dev.patchbay.internal.config;

import org.jspecify.annotations.NullMarked;
