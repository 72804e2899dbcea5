/** A shared todo list, a chat and a long job. */
@NullMarked
package dev.patchbay.demo;

import org.jspecify.annotations.NullMarked;
