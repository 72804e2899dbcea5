package dev.patchbay.bench.load;

/** Takes a client's messages to the server, and gives it the server's. */
interface Carrier {
    void open(Network network, int port);

    /** What is sent in one turn of the loop leaves together. */
    void send(String text);
}
