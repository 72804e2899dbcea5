package dev.patchbay.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchbay.On;
import dev.patchbay.support.SocketIoClient;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ConfigurableApplicationContext;

class ProxiesTest {
    @PatchbayController
    static class BehindAnInterface implements Supplier<String> {
        @On
        @Override
        public String get() {
            return "plain";
        }
    }

    @PatchbayController
    static class BesideTheInterface extends BehindAnInterface {
        @On
        public void extra() {}
    }

    @PatchbayController
    static class WithAFinalHandler {
        @On
        final void sealed() {}
    }

    @Test
    void callsGoThroughAJdkProxy() {
        try (ConfigurableApplicationContext app = advised(BehindAnInterface.class);
                SocketIoClient client = SocketIoClient.open(Apps.port(app)).join("/", "")) {
            assertThat(client.call("'get'")).isEqualTo("'advised plain'");
        }
    }

    @Test
    void aHandlerThatItsProxyCannotReachStopsTheStart() {
        assertThatThrownBy(() -> advised(BesideTheInterface.class))
                .hasStackTraceContaining("BesideTheInterface.extra() is in no interface of its bean's proxy");
        assertThatThrownBy(() -> advised(WithAFinalHandler.class))
                .hasRootCauseMessage(
                        "WithAFinalHandler.sealed() cannot be reached through its bean's proxy: remove 'final'");
    }

    private static ConfigurableApplicationContext advised(Class<?> controller) {
        BeanPostProcessor advisor = new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (!controller.isInstance(bean)) {
                    return bean;
                }
                ProxyFactory proxy = new ProxyFactory(bean);
                proxy.addAdvice((MethodInterceptor) call -> "advised " + call.proceed());
                return proxy.getProxy();
            }
        };
        return Apps.withoutTomcat(controller)
                .initializers(context -> context.getBeanFactory().addBeanPostProcessor(advisor))
                .run();
    }
}
