package dev.phygate.gateway.pki;

import java.time.Duration;

/** How long new certificates last. Each is renewed half way through. */
public record Lifetimes(Duration device, Duration gateway) {
  private static final Duration SHORTEST = Duration.ofHours(2);
  private static final Duration LONGEST = Duration.ofDays(3650);

  public static final Lifetimes DEFAULT = new Lifetimes(Duration.ofDays(7), Duration.ofDays(30));

  public Lifetimes {
    check(device);
    check(gateway);
  }

  /** Returns a lifetime that is within bounds, and refuses any other. */
  public static Duration check(Duration lifetime) {
    if (lifetime.compareTo(SHORTEST) < 0 || lifetime.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException("a certificate must last from 2 hours to 3650 days");
    }
    return lifetime;
  }
}
