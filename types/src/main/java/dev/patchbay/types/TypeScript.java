package dev.patchbay.types;

import static java.util.Objects.requireNonNullElse;

import dev.patchbay.AppConfig;
import dev.patchbay.internal.Server;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Turns an app's handlers, declared events and topics into a TypeScript file. No server is started. */
public final class TypeScript {
    private static final String USAGE =
            "Usage: TypeScript CLASS#METHOD FILE, such as com.acme.App#configure src/api.ts";

    private TypeScript() {}

    /**
     * The file's text, which is the same for the same declarations.
     *
     * @param configure what {@link dev.patchbay.Patchbay#create} is given
     */
    public static String of(Consumer<AppConfig> configure) {
        return new ApiFile(Server.declare(configure)).text();
    }

    /** Takes {@code CLASS#METHOD}, a static method with an {@link AppConfig} parameter, and the file to write. */
    public static void main(String[] arguments) throws IOException {
        try {
            run(arguments);
        } catch (IllegalArgumentException misuse) {
            System.err.println(misuse.getMessage());
            System.exit(2);
        }
    }

    static void run(String... arguments) throws IOException {
        int hash = arguments.length == 2 ? arguments[0].indexOf('#') : -1;
        if (hash < 0) {
            throw new IllegalArgumentException(USAGE);
        }
        Method configure = find(arguments[0].substring(0, hash), arguments[0].substring(hash + 1));
        String text = of(app -> invoke(configure, app));
        Path file = Path.of(arguments[1]).toAbsolutePath();
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    private static Method find(String className, String name) {
        String remedy = className + " needs the method: static void " + name + "(AppConfig app)";
        try {
            Method method = Class.forName(className).getDeclaredMethod(name, AppConfig.class);
            if (!Modifier.isStatic(method.getModifiers())) {
                throw new IllegalArgumentException(remedy);
            }
            method.setAccessible(true);
            return method;
        } catch (ClassNotFoundException absent) {
            throw new IllegalArgumentException(className + " is not on the class path", absent);
        } catch (NoSuchMethodException absent) {
            throw new IllegalArgumentException(remedy, absent);
        }
    }

    private static void invoke(Method configure, AppConfig app) {
        try {
            configure.invoke(null, app);
        } catch (ReflectiveOperationException failed) {
            throw new IllegalStateException(configure + " failed", requireNonNullElse(failed.getCause(), failed));
        }
    }
}
