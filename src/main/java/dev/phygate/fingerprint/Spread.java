package dev.phygate.fingerprint;

/** A standard deviation for each kind of feature; for the complex ones, that of each axis. */
public record Spread(double image, double cfoHz, double leakage) {
  public static final Spread NONE = new Spread(0, 0, 0);

  private static final double MAX_CFO_HZ = 1e6;

  public Spread {
    require("the image", image, 1);
    require("the frequency offset", cfoHz, MAX_CFO_HZ);
    require("the carrier leakage", leakage, 1);
  }

  public double of(Feature feature) {
    return switch (feature) {
      case IMAGE_RE, IMAGE_IM -> image;
      case CFO_HZ -> cfoHz;
      case LEAKAGE_RE, LEAKAGE_IM -> leakage;
    };
  }

  /** What to call a feature in a message. */
  public static String label(Feature feature) {
    return switch (feature) {
      case IMAGE_RE, IMAGE_IM -> "IQ imbalance";
      case CFO_HZ -> "frequency offset";
      case LEAKAGE_RE, LEAKAGE_IM -> "carrier leakage";
    };
  }

  private static void require(String name, double deviation, double max) {
    if (!(deviation >= 0 && deviation <= max)) {
      throw new IllegalArgumentException(
          "a deviation of " + name + " must be from 0 to " + (long) max + ", not " + deviation);
    }
  }
}
