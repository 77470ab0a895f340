package dev.phygate.iq;

import java.util.List;

/**
 * How far the search of an input for bursts has come.
 *
 * @param samples how many were searched, at the wanted rate
 * @param gaps breaks in the stream, where the input has a way to show them
 * @param lostSamples how many those breaks took, at the input's own rate
 * @param fractionRead from 0 to 1, or NaN where the input's length is unknown
 */
public record ScanSummary(
    long samples,
    long bursts,
    long gaps,
    long lostSamples,
    double fractionRead,
    List<String> warnings) {}
