/**
 * The gateway: from a radio head's capture to a signed, stored and published reading. {@link
 * dev.phygate.gateway.Pipeline} has the stages; {@link dev.phygate.gateway.Gateway} wires them up.
 */
@NullMarked
package dev.phygate.gateway;

import org.jspecify.annotations.NullMarked;
