package dev.patchbay.internal.wire;

import java.util.List;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.PolymorphicTypeValidator;
import tools.jackson.databind.module.SimpleModule;

/** Keeps a payload from naming a class to load, whatever the application's mapper or annotations allow. */
final class NoNamedClasses {
    private static final String WHY =
            "a payload may not name a Java class: use @JsonTypeInfo(use = NAME) with subtypes";

    private NoNamedClasses() {}

    static JsonMapper.Builder enforceOn(JsonMapper.Builder builder) {
        SimpleModule module = new SimpleModule("patchbay-no-named-classes");
        for (Class<?> type : List.of(Class.class, JavaType.class)) {
            refuse(module, type);
        }
        return builder.deactivateDefaultTyping()
                .polymorphicTypeValidator(new Validator())
                .addModule(module);
    }

    private static <T> void refuse(SimpleModule module, Class<T> type) {
        module.addDeserializer(type, new ValueDeserializer<T>() {
            @Override
            public T deserialize(JsonParser parser, DeserializationContext context) {
                return context.reportBadDefinition(type, WHY);
            }
        });
        module.addKeyDeserializer(type, new KeyDeserializer() {
            @Override
            public Object deserializeKey(String key, DeserializationContext context) {
                return context.reportBadDefinition(type, WHY);
            }
        });
    }

    private static final class Validator extends PolymorphicTypeValidator.Base {
        private static final long serialVersionUID = 1L;

        @Override
        public Validity validateBaseType(DatabindContext context, JavaType base) {
            return context instanceof DeserializationContext ? Validity.DENIED : Validity.INDETERMINATE;
        }

        @Override
        public Validity validateSubClassName(DatabindContext context, JavaType base, String name) {
            return Validity.DENIED;
        }
    }
}
