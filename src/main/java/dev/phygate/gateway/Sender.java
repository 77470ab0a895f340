package dev.phygate.gateway;

import dev.phygate.link.device.FrameKeys;
import org.jspecify.annotations.Nullable;

/**
 * Whose key a frame's MAC proved.
 *
 * @param keys the keys that it verified under, which also protect the reply
 * @param handshake set while those keys belong to an enrolment that is not complete
 */
record Sender(KnownDevice device, FrameKeys keys, @Nullable Handshake handshake) {}
