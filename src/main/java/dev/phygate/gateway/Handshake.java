package dev.phygate.gateway;

import dev.phygate.link.ReplayWindow;
import dev.phygate.link.device.FrameKeys;

/** An enrolment between its Hello and its last Finished. */
record Handshake(
    byte[] deviceKey, byte[] gatewayKey, FrameKeys keys, ReplayWindow counters, Lessons lessons) {}
