package dev.phygate.sim.air;

import java.util.Locale;
import java.util.random.RandomGenerator;
import org.hipparchus.complex.Complex;

/** How simulated radios differ from one another, and from one power-up to the next. */
public enum Population {
  /** Hao and Wang's: theta within 5 pi / 36, alpha within 0.04, and nothing else. No wander. */
  PAPER,

  /** An assumption about ordinary Wi-Fi chips, sized on a few recorded radios. */
  COMMODITY;

  private static final double MAX_THETA_RADIANS = 5 * Math.PI / 36;
  private static final double MAX_ALPHA = 0.04;
  private static final double IMAGE_DEVIATION = 0.004;
  private static final double MAX_OFFSET_HZ = 48_000;
  private static final double LEAKAGE_DEVIATION = 0.007;
  private static final double IMAGE_WANDER = 0.002;
  private static final double OFFSET_WANDER_HZ = 1_200;
  private static final double LEAKAGE_WANDER = 0.005;

  /**
   * Finds a population by its name.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Population named(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "paper" -> PAPER;
      case "commodity" -> COMMODITY;
      default ->
          throw new IllegalArgumentException(
              "unknown population '" + name + "': use paper or commodity");
    };
  }

  /** A new radio, at the centre about which its power-ups wander. */
  public Radio draw(RandomGenerator random) {
    return switch (this) {
      case PAPER ->
          Radio.ofMismatch(
              random.nextDouble(-MAX_THETA_RADIANS, MAX_THETA_RADIANS),
              random.nextDouble(-MAX_ALPHA, MAX_ALPHA));
      case COMMODITY ->
          new Radio(
              gaussian(IMAGE_DEVIATION, random),
              random.nextDouble(-MAX_OFFSET_HZ, MAX_OFFSET_HZ),
              gaussian(LEAKAGE_DEVIATION, random));
    };
  }

  /** A radio from {@link #draw} as it is after one power-up. */
  public Radio powerUp(Radio radio, RandomGenerator random) {
    return switch (this) {
      case PAPER -> radio;
      case COMMODITY ->
          new Radio(
              radio.image().add(gaussian(IMAGE_WANDER, random)),
              radio.cfoHz() + OFFSET_WANDER_HZ * random.nextGaussian(),
              radio.leakage().add(gaussian(LEAKAGE_WANDER, random)));
    };
  }

  private static Complex gaussian(double deviation, RandomGenerator random) {
    return new Complex(deviation * random.nextGaussian(), deviation * random.nextGaussian());
  }
}
