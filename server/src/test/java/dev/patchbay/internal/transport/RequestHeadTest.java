package dev.patchbay.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestHeadTest {
    @ParameterizedTest
    @CsvSource(nullValues = "none", textBlock = """
            /path,              none
            /a=1,               none
            /p&a=1,             none
            /?,                 none
            /?a,                ''
            /?a=&b=2,           ''
            /?a&b=2,            ''
            /?a=1&a=2,          1
            /?ab=1&ba=2&&a=3,   3
            /?b=a=1,            none
            /?b=?a=1,           none
            /?a==1=,            =1=
            /?a=x+y,            x y
            /?%61=%C3%A9%26,    é&
            """)
    void aQueryIsReadAlikeWithAndWithoutDecoding(String target, String value) {
        RequestHead head = new RequestHead("GET", target, List.of(), InetAddress.getLoopbackAddress(), false);

        assertThat(head.query("a")).isEqualTo(value);
        assertThat(head.queries("a").stream().findFirst().orElse(null)).isEqualTo(value);
    }

    /** Two million pairs: a reader that looked ahead for each would not end. */
    @Test
    void aQueryIsReadInOnePass() {
        String target = "/?" + "a&".repeat(2_000_000) + "last=1";

        assertThat(new RequestHead("GET", target, List.of(), InetAddress.getLoopbackAddress(), false).query("last"))
                .isEqualTo("1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/?a=1&b=%", "/?%4&a=1", "/?a=%zz"})
    void aBrokenEscapeAnywhereIsRefused(String target) {
        RequestHead head = new RequestHead("GET", target, List.of(), InetAddress.getLoopbackAddress(), false);

        assertThatThrownBy(() -> head.query("a")).hasMessageContaining("two hex digits");
    }
}
