package dev.patchbay.types;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.patchbay.AppConfig;
import dev.patchbay.On;
import dev.patchbay.Payload;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/** An app with one of everything that the generator has to spell. */
@SuppressWarnings("ArrayRecordComponent")
final class Shop {
    enum Size {
        SMALL,
        @JsonProperty("x-large")
        LARGE
    }

    record Sku(@JsonValue String code) {}

    record Tags(@JsonValue List<String> names) {}

    record Item(
            Sku sku,
            Tags tags,
            Size size,
            BigDecimal price,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long serial,
            @JsonProperty("in-stock") boolean inStock,
            @JsonIgnore String secret) {}

    record Maybe(
            @Nullable String note,
            Optional<Size> size,
            OptionalInt count,
            Object anything,
            Payload raw,
            List<@Nullable String> holes,
            byte @Nullable [] photo) {}

    record Containers(
            int[] numbers,
            char[] letters,
            Set<List<? extends Size>> nested,
            Map<UUID, Item> byId,
            Map<Size, Integer> bySize,
            ByteBuffer buffer) {}

    record Times(
            Instant instant,
            LocalDate date,
            LocalTime time,
            ZonedDateTime zoned,
            Duration duration,
            Period period,
            ZoneId zone,
            Year year,
            YearMonth yearMonth,
            Month month,
            DayOfWeek day) {}

    record Page<T>(List<T> items, T first, @Nullable Page<T> next) {}

    record Tree(Map<String, Tree> children) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    sealed interface Outcome<T> {}

    @JsonTypeName("ok")
    record Success<V>(V value) implements Outcome<V> {}

    record Pending() implements Outcome<Void> {}

    static final class Bean {
        public int getCount() {
            return 1;
        }

        public String getLabel() {
            return null;
        }
    }

    interface Billing {
        record Order(int cents) {}
    }

    interface Shipping {
        record Order(String street) {}
    }

    record RootApi(int clashes) {}

    static final class Stock {
        @On
        CompletableFuture<Page<Item>> search(String text, int limit) {
            return new CompletableFuture<>();
        }
    }

    private Shop() {}

    static void configure(AppConfig app) {
        app.namespace("/", root -> {
            root.controller(new Stock());
            root.on("order:place", Billing.Order.class, Shipping.Order.class, (call, bill, address) -> {});
            root.reply("undeclared", Maybe.class, (call, maybe) -> null);
            root.reply("times", Containers.class, (call, all) -> null).returns(Times.class);
            root.task("export", task -> null)
                    .returns(new TypeReference<Outcome<byte[]>>() {})
                    .progress(Tree.class);
            root.task("quiet", Bean.class, (task, bean) -> null).returns(RootApi.class);
            root.event("items", new TypeReference<List<Item>>() {});
            root.event("reload", Void.class);
            root.event("feed:{name}", Item.class);
            root.event("feed:count", Integer.class);
            root.event("odd\"`\\{id}$", String.class);
            root.topic("items").topic("feed:{name}");
        });
        app.namespace("/team/{id}", team -> team.reply("name", call -> "").returns(String.class));
        app.namespace("/team/admin", admin -> {});
        app.namespace("/team-admin", admin -> {});
        app.namespace("/2fa", twoFactor -> {});
    }
}
