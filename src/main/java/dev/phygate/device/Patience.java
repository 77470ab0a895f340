package dev.phygate.device;

import java.time.Duration;

/**
 * How hard a device tries.
 *
 * @param attempts how many frames it sends for one request before it gives up
 * @param timeout how long it waits for each reply
 */
public record Patience(int attempts, Duration timeout) {
  /**
   * The timeout outlasts a gateway's wait for a capture, so the device learns why it is refused.
   */
  public static final Patience DEFAULT = new Patience(8, Duration.ofMillis(1500));

  public Patience {
    if (attempts < 1 || timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("a device needs at least one attempt and some time");
    }
  }
}
