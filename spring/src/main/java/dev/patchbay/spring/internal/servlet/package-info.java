/** The transport on the application's own port, which is Tomcat's. */
@NullMarked
package dev.patchbay.spring.internal.servlet;

import org.jspecify.annotations.NullMarked;
