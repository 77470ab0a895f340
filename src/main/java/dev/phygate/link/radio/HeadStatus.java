package dev.phygate.link.radio;

import java.net.InetSocketAddress;
import java.time.Instant;

/**
 * What the gateway has had from one radio head since it started.
 *
 * @param connected whether the head has a session now
 * @param lost bursts that the head had to drop, and captures that were cut off or malformed
 */
public record HeadStatus(
    String name,
    InetSocketAddress address,
    Instant lastHeard,
    boolean connected,
    long captures,
    long lost) {}
