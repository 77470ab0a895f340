package dev.phygate.phy.narrowband;

import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.FeatureSet;
import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.Trait;

/** What is measured on a narrowband frame. docs/method.md gives the reasons for the sizes. */
public final class NarrowbandFeatures {
  public static final Feature CFO_HZ = Feature.of(Trait.frequencyOffset(1200, 300));

  /**
   * The size of the modulator's DC, as a fraction of the signal's amplitude. Its angle is left out,
   * because a radio may start each frame at any phase. Only a frequency offset tells it from the
   * receiver's own DC: the shortest frames need about 6 kHz, and a power-up can lie 4 kHz nearer.
   */
  public static final Feature LEAKAGE =
      Feature.of(
          new Trait(
              "leakage_level", "carrier leakage", "", Trait.Role.OPTIONAL, 0.004, 0.01, 4, 10_000));

  /** The distance between the two frequencies that a radio sends, over its symbol rate. */
  public static final Feature MODULATION_INDEX =
      Feature.of(
          new Trait(
              "modulation_index", "modulation index", "", Trait.Role.OPTIONAL, 0.004, 0.004, 4, 0));

  static final FeatureSet ALL = FeatureSet.of(CFO_HZ, LEAKAGE, MODULATION_INDEX);

  private NarrowbandFeatures() {}

  /** A frame's features with nothing measured yet. All modes are of one family. */
  static Features blank(double snrDb) {
    return new Features(ALL, "narrowband", snrDb);
  }
}
