package dev.patchbay.bench;

/** One measured value, and where it goes in the report. */
record Figure(String table, String column, double value) {}
