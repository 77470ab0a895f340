package dev.phygate.gateway;

import dev.phygate.fingerprint.Features;

/**
 * One frame as one head heard it. The claim and the features come from the very same samples.
 *
 * @param features before the head's calibration is applied
 */
record Heard(Claim claim, String head, Features features, CaptureJob job) {}
