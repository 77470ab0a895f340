package dev.phygate.link;

import java.util.Optional;

/**
 * How a batch of packets is shared between the gateway and the device, which sign side by side.
 *
 * @param gateway the packets that the gateway signs
 * @param device the packets that the device signs
 * @param timeMs until the slower of the two is done
 */
public record OffloadSplit(int gateway, int device, double timeMs) {
  /** Lets 3 packets of 0.1 ms fit into 0.3 ms, which binary fractions alone would not. */
  private static final double ROUNDING = 1e-12;

  /**
   * The exact integer solution of the paper's minimax problem. Of two equally fast splits, it is
   * the one that spares the device.
   *
   * @param gatewayMs the gateway's time for one signature
   * @param deviceMs the device's time for one signature
   * @param share the part of the deadline (phi) that the gateway can spend, from 0 to 1
   * @return empty when no split meets both limits
   */
  public static Optional<OffloadSplit> fastest(
      int packets, double gatewayMs, double deviceMs, double deadlineMs, double share) {
    if (packets < 0) {
      throw new IllegalArgumentException("packets cannot be negative: " + packets);
    }
    requireTime("the gateway's time", gatewayMs);
    requireTime("the device's time", deviceMs);
    requireTime("the deadline", deadlineMs);
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("the share must be from 0 to 1, not " + share);
    }
    int most = fitting(packets, gatewayMs, share * deadlineMs);
    int fewest = packets - fitting(packets, deviceMs, deadlineMs);
    if (fewest > most) {
      return Optional.empty();
    }
    // The time is convex in the gateway's part, so the best lies beside the point of balance.
    double balance = packets / (1 + gatewayMs / deviceMs);
    int below = (int) Math.max(fewest, Math.min(most, Math.floor(balance)));
    OffloadSplit lower = giving(below, packets, gatewayMs, deviceMs);
    OffloadSplit upper = giving(below < most ? below + 1 : most, packets, gatewayMs, deviceMs);
    return Optional.of(upper.timeMs <= lower.timeMs * (1 + ROUNDING) ? upper : lower);
  }

  private static OffloadSplit giving(int gateway, int packets, double gatewayMs, double deviceMs) {
    int device = packets - gateway;
    return new OffloadSplit(gateway, device, Math.max(gateway * gatewayMs, device * deviceMs));
  }

  private static int fitting(int packets, double eachMs, double availableMs) {
    return (int) Math.min(packets, Math.floor(availableMs / eachMs * (1 + ROUNDING)));
  }

  private static void requireTime(String name, double ms) {
    if (!(ms > 0 && Double.isFinite(ms))) {
      throw new IllegalArgumentException(name + " must be above 0 ms and finite, not " + ms);
    }
  }
}
