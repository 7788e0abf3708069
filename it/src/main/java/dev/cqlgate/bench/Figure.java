package dev.cqlgate.bench;

/** A measurement that is compared with a fixed bound, not with another contender. */
record Figure(String what, String measured, String target, boolean met) {}
