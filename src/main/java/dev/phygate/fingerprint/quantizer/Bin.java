package dev.phygate.fingerprint.quantizer;

/**
 * The interval of a quantizer that a value falls in.
 *
 * @param index counted from 0
 * @param inRange false for a value outside the configured range. It then has the nearer end bin,
 *     stretched just far enough to hold it.
 */
public record Bin(int index, double lower, double upper, boolean inRange) {}
