/** The model at run time: namespaces, clients, rooms and calls. It knows no dialect and no transport. */
@NullMarked
package dev.patchbay.internal.hub;

import org.jspecify.annotations.NullMarked;
