package dev.patchbay.bench;

/** One measured value, and where it goes in the report. A value above its limit fails the run. */
record Figure(String table, String column, double value, double limit) {
    Figure(String table, String column, double value) {
        this(table, column, value, Double.POSITIVE_INFINITY);
    }
}
