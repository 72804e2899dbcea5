package dev.patchbay.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.patchbay.internal.Server;
import dev.patchbay.internal.config.AppSettings;
import dev.patchbay.internal.config.NamespaceSettings;
import dev.patchbay.spring.PatchbayController;
import dev.patchbay.spring.PatchbayCustomizer;
import dev.patchbay.spring.internal.integration.Integration;
import dev.patchbay.spring.internal.properties.PatchbayProperties;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
import org.springframework.context.ApplicationEventPublisher;
import tools.jackson.databind.json.JsonMapper;

/** Gathers a server's settings from the application. It asks for beans late, so that they may depend on the server. */
record Declarations(ListableBeanFactory beans, PatchbayProperties properties, ApplicationEventPublisher events) {
    AppSettings gather() {
        List<Integration> integrations =
                beans.getBeanProvider(Integration.class).orderedStream().toList();
        return Server.declare(app -> {
            AppSettings settings = (AppSettings) app;
            properties.applyTo(app);
            beans.getBeanProvider(JsonMapper.class).ifAvailable(app::json);
            beans.getBeanProvider(PatchbayCustomizer.class)
                    .orderedStream()
                    .forEach(customizer -> customizer.customize(app));
            for (String name : beans.getBeanNamesForAnnotation(PatchbayController.class)) {
                if (!ScopedProxyUtils.isScopedTarget(name)) {
                    addController(settings, name, integrations);
                }
            }
            integrations.forEach(integration -> integration.complete(settings));
            Consumer<Throwable> own = settings.failureListener();
            app.onFailure(cause -> fail(cause, own));
        });
    }

    @SuppressWarnings("SystemExitOutsideMain") // As the server does by itself, unless the application says otherwise.
    private void fail(Throwable cause, @Nullable Consumer<Throwable> listener) {
        try {
            AvailabilityChangeEvent.publish(events, cause, LivenessState.BROKEN);
        } finally {
            if (listener == null) {
                System.exit(1);
            } else {
                listener.accept(cause);
            }
        }
    }

    private void addController(AppSettings settings, String beanName, List<Integration> integrations) {
        String name = requireNonNull(beans.findAnnotationOnBean(beanName, PatchbayController.class))
                .namespace();
        BeanController controller = new BeanController(beans.getBean(beanName), integrations);
        NamespaceSettings declared = settings.namespaces().all().get(name);
        if (declared == null) {
            settings.namespace(name, namespace -> namespace.controller(controller));
        } else {
            declared.controller(controller);
        }
    }
}
