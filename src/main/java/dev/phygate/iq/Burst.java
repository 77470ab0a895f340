package dev.phygate.iq;

/**
 * A stretch of a stream that may hold one or more frames, with a margin on both sides.
 *
 * @param start the index of its first sample in the stream
 */
public record Burst(long start, Samples samples) {}
