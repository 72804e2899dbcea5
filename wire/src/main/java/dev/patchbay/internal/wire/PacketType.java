package dev.patchbay.internal.wire;

/** The types of Socket.IO packet, with the digits that stand for them. */
public enum PacketType {
    CONNECT('0', '0'),
    DISCONNECT('1', '1'),
    EVENT('2', '5'),
    ACK('3', '6'),
    CONNECT_ERROR('4', '4');

    final char digit;
    final char binaryDigit;

    PacketType(char digit, char binaryDigit) {
        this.digit = digit;
        this.binaryDigit = binaryDigit;
    }

    boolean carriesArray() {
        return this == EVENT || this == ACK;
    }
}
