package dev.phygate.link.radio;

import java.net.InetSocketAddress;
import java.time.Instant;

/** Counts for one head, over all its sessions. The link's thread writes, and any thread reads. */
final class HeadTally {
  private final String name;
  private InetSocketAddress address;
  private Instant lastHeard;
  private int sessions;
  private long captures;
  private long lost;

  HeadTally(String name, InetSocketAddress address, Instant now) {
    this.name = name;
    this.address = address;
    this.lastHeard = now;
  }

  synchronized void heard(InetSocketAddress from, Instant now) {
    address = from;
    lastHeard = now;
  }

  synchronized void addSessions(int change) {
    sessions += change;
  }

  synchronized void addCapture() {
    captures++;
  }

  synchronized void addLost(long count) {
    lost += Math.min(count, Long.MAX_VALUE - lost);
  }

  synchronized HeadStatus status() {
    return new HeadStatus(name, address, lastHeard, sessions > 0, captures, lost);
  }
}
