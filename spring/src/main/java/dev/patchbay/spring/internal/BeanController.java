package dev.patchbay.spring.internal;

import dev.patchbay.internal.config.handlers.ManagedController;
import dev.patchbay.spring.internal.integration.Integration;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.MethodIntrospector;

/** A bean as a controller. Calls go through its proxy, if it has one, so that transactions and security apply. */
record BeanController(Object bean, List<Integration> integrations) implements ManagedController {
    @Override
    public Class<?> type() {
        return AopProxyUtils.ultimateTargetClass(bean);
    }

    @Override
    public Invoker invokerFor(Method declared) {
        Method method = AopUtils.isAopProxy(bean) ? onProxy(declared) : declared;
        method.setAccessible(true);
        return arguments -> {
            integrations.forEach(integration -> integration.checkCall(bean, method, arguments));
            return method.invoke(bean, arguments);
        };
    }

    /** A method that the proxy cannot override would run without its advice, on an object whose fields are null. */
    private Method onProxy(Method declared) {
        String name = type().getSimpleName() + "." + declared.getName() + "()";
        int barred = Modifier.PRIVATE | Modifier.STATIC | (AopUtils.isCglibProxy(bean) ? Modifier.FINAL : 0);
        if ((declared.getModifiers() & barred) != 0) {
            throw new IllegalArgumentException(name + " cannot be reached through its bean's proxy: remove '"
                    + Modifier.toString(declared.getModifiers() & barred) + "'");
        }
        try {
            return MethodIntrospector.selectInvocableMethod(declared, bean.getClass());
        } catch (IllegalStateException missing) {
            throw new IllegalArgumentException(
                    name + " is in no interface of its bean's proxy: add it to one, or proxy the class", missing);
        }
    }
}
