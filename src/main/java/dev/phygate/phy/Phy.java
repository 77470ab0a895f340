package dev.phygate.phy;

import dev.phygate.iq.Samples;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A physical layer. Each one carries 802.11 MPDUs, with their FCS, at 20 MS/s. */
public final class Phy {
  static final double SAMPLE_RATE_HZ = 20e6;

  /** 802.11a/g, and 802.11n in mixed format with one stream in 20 MHz. */
  public static final Phy WIFI = new Phy("wifi", Mode.wifiModes(), "legacy-24");

  /** Hao and Wang's QPSK on a grid of 512 subcarriers. */
  public static final Phy OFDM512 = new Phy("ofdm512", List.of(Mode.OFDM512), "ofdm512");

  private final String name;
  private final List<Mode> modes;
  private final String defaultModeName;

  private Phy(String name, List<Mode> modes, String defaultModeName) {
    this.name = name;
    this.modes = modes;
    this.defaultModeName = defaultModeName;
  }

  /**
   * Finds a physical layer by its name.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Phy named(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "wifi" -> WIFI;
      case "ofdm512" -> OFDM512;
      default ->
          throw new IllegalArgumentException("unknown PHY '" + name + "': use wifi or ofdm512");
    };
  }

  /** The physical layer that has this mode. */
  public static Phy of(Mode mode) {
    return mode.family() == Mode.Family.OFDM512 ? OFDM512 : WIFI;
  }

  public String name() {
    return name;
  }

  public double sampleRateHz() {
    return SAMPLE_RATE_HZ;
  }

  public List<Mode> modes() {
    return modes;
  }

  public Mode defaultMode() {
    return mode(defaultModeName);
  }

  /**
   * Finds a mode by its name, such as {@code legacy-24} or {@code ht-mcs0-sgi}.
   *
   * @throws IllegalArgumentException if there is none
   */
  public Mode mode(String modeName) {
    for (Mode mode : modes) {
      if (mode.name().equalsIgnoreCase(modeName.strip())) {
        return mode;
      }
    }
    String known = modes.stream().map(Mode::name).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(name + " has no mode '" + modeName + "': use " + known);
  }

  /**
   * The ideal waveform of one frame, with a mean power of 1.
   *
   * @param psdu an MPDU with its FCS
   * @throws IllegalArgumentException if the mode is another layer's, or cannot carry that length
   */
  public Samples transmit(byte[] psdu, Mode mode) {
    if (!modes.contains(mode)) {
      throw new IllegalArgumentException(name + " has no mode '" + mode + "'");
    }
    return Transmitter.transmit(psdu, new Header.Supported(mode, psdu.length, false));
  }

  public Receiver newReceiver() {
    return new Receiver(this);
  }

  @Override
  public String toString() {
    return name;
  }
}
