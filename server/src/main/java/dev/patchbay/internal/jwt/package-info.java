/** JSON Web Tokens, on Nimbus. Nothing outside this package may touch that optional library. */
@NullMarked
package dev.patchbay.internal.jwt;

import org.jspecify.annotations.NullMarked;
