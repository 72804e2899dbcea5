package dev.patchbay.reference.spring;

import dev.patchbay.Patchbay;
import dev.patchbay.reference.ReferenceApp;
import dev.patchbay.spring.PatchbayCustomizer;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.support.GenericApplicationContext;
import picocli.CommandLine;

/** The reference app's declarations in a Spring Boot application. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class SpringReferenceApp {
    public static void main(String[] arguments) {
        ReferenceApp reference = CommandLine.populateCommand(new ReferenceApp(), arguments);
        Patchbay server = new SpringApplicationBuilder(SpringReferenceApp.class)
                .properties("server.port=" + reference.port())
                .initializers((GenericApplicationContext context) ->
                        context.registerBean(PatchbayCustomizer.class, () -> reference::configure))
                .run()
                .getBean(Patchbay.class);
        System.out.println("The reference app is on http://127.0.0.1:" + server.port());
    }
}
