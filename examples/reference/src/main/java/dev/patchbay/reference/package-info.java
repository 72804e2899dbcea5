/** The fixed app that interop tests and benchmarks talk to. It uses the public API and its defaults only. */
@NullMarked
package dev.patchbay.reference;

import org.jspecify.annotations.NullMarked;
