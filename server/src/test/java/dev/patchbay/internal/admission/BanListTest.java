package dev.patchbay.internal.admission;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BanListTest {
    @Test
    void aFullListForgetsItsOldestBanAndSaysUpToWhenItIsInDoubt() {
        BanList list = new BanList(2);
        list.add("ann", 10);
        list.add("bob", 20);
        list.add("ann", 30);
        assertThat(list.forgottenUpTo()).isEqualTo(-1);

        list.add("cy", 40);
        list.add("ann", 5);

        assertThat(list.timeOf("bob")).isEqualTo(-1);
        assertThat(list.forgottenUpTo()).isEqualTo(20);
        assertThat(list.timeOf("ann")).isEqualTo(30);
    }
}
