package dev.patchbay.spring.internal.servlet;

import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.jspecify.annotations.Nullable;

/**
 * Gives each request a way to cut its connection. The servlet API can only complete a response, which holds a thread
 * for as long as the client does not read.
 */
public final class CutOffValve extends ValveBase {
    private static final String ATTRIBUTE = CutOffValve.class.getName();

    public CutOffValve() {
        super(true);
    }

    /** Null in a Tomcat that the application did not start. */
    static @Nullable Runnable of(ServletRequest request) {
        return (Runnable) request.getAttribute(ATTRIBUTE);
    }

    @Override
    public void invoke(Request request, Response response) throws IOException, ServletException {
        Runnable cutOff = () -> request.getCoyoteRequest().action(ActionCode.CLOSE_NOW, new IOException("cut off"));
        request.setAttribute(ATTRIBUTE, cutOff);
        getNext().invoke(request, response);
    }
}
