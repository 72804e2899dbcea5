/** Plain HTTP: the origin check, the way to each dialect, the application's routes and static files. */
@NullMarked
package dev.patchbay.internal.http;

import org.jspecify.annotations.NullMarked;
