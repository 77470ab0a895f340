package dev.phygate.phy;

import static dev.phygate.phy.CodeRate.FIVE_SIXTHS;
import static dev.phygate.phy.CodeRate.HALF;
import static dev.phygate.phy.CodeRate.THREE_QUARTERS;
import static dev.phygate.phy.CodeRate.TWO_THIRDS;
import static dev.phygate.phy.Modulation.BPSK;
import static dev.phygate.phy.Modulation.QAM16;
import static dev.phygate.phy.Modulation.QAM64;
import static dev.phygate.phy.Modulation.QPSK;

import java.util.ArrayList;
import java.util.List;

/** A frame format with its modulation and code rate. There is one instance of each. */
public final class Mode {
  /** Modes of one family share a preamble and a set of subcarriers. */
  public enum Family {
    LEGACY,
    HT,
    OFDM512
  }

  static final int SERVICE_BITS = 16;
  static final int TAIL_BITS = 6;

  static final List<Mode> LEGACY =
      List.of(
          legacy(6, 0b1011, BPSK, HALF),
          legacy(9, 0b1111, BPSK, THREE_QUARTERS),
          legacy(12, 0b1010, QPSK, HALF),
          legacy(18, 0b1110, QPSK, THREE_QUARTERS),
          legacy(24, 0b1001, QAM16, HALF),
          legacy(36, 0b1101, QAM16, THREE_QUARTERS),
          legacy(48, 0b1000, QAM64, TWO_THIRDS),
          legacy(54, 0b1100, QAM64, THREE_QUARTERS));
  static final List<Mode> HT_LONG_GUARD = ht("", 16);
  static final List<Mode> HT_SHORT_GUARD = ht("-sgi", 8);

  /** Its rate code is one that 802.11 leaves unused, so Wi-Fi receivers drop these frames. */
  static final Mode OFDM512 = new Mode("ofdm512", Family.OFDM512, 0b0101, QPSK, HALF, 32);

  /** How the header fields are sent. */
  static final Mode HEADER = LEGACY.get(0);

  /** The RATE field, first bit lowest; for HT, the MCS index. */
  final int code;

  final Modulation modulation;
  final Carriers carriers;
  final int guardSamples;
  final int dataBitsPerSymbol;

  /** For each bit of a symbol's subcarriers, its place in the symbol's unpunctured code. */
  final int[] codePositions;

  private final String name;
  private final Family family;

  private Mode(
      String name,
      Family family,
      int code,
      Modulation modulation,
      CodeRate rate,
      int guardSamples) {
    this.name = name;
    this.family = family;
    this.code = code;
    this.modulation = modulation;
    this.guardSamples = guardSamples;
    carriers = Carriers.of(family);
    dataBitsPerSymbol = rate.dataBits(carriers.data.length * modulation.bits);
    codePositions = Interleaver.codePositions(carriers, modulation, rate);
  }

  private static Mode legacy(int megabits, int code, Modulation modulation, CodeRate rate) {
    return new Mode("legacy-" + megabits, Family.LEGACY, code, modulation, rate, 16);
  }

  private static List<Mode> ht(String suffix, int guardSamples) {
    Modulation[] modulations = {BPSK, QPSK, QPSK, QAM16, QAM16, QAM64, QAM64, QAM64};
    CodeRate[] rates = {
      HALF, HALF, THREE_QUARTERS, HALF, THREE_QUARTERS, TWO_THIRDS, THREE_QUARTERS, FIVE_SIXTHS
    };
    List<Mode> modes = new ArrayList<>();
    for (int mcs = 0; mcs < rates.length; mcs++) {
      String name = "ht-mcs" + mcs + suffix;
      modes.add(new Mode(name, Family.HT, mcs, modulations[mcs], rates[mcs], guardSamples));
    }
    return List.copyOf(modes);
  }

  static List<Mode> wifiModes() {
    List<Mode> modes = new ArrayList<>(LEGACY);
    modes.addAll(HT_LONG_GUARD);
    modes.addAll(HT_SHORT_GUARD);
    return List.copyOf(modes);
  }

  public String name() {
    return name;
  }

  public Family family() {
    return family;
  }

  /** The number of constellation points, pilots included, in the data field of such a frame. */
  public int points(int psduBytes) {
    return dataSymbols(psduBytes) * carriers.used();
  }

  int dataSymbols(int psduBytes) {
    return (SERVICE_BITS + 8 * psduBytes + TAIL_BITS + dataBitsPerSymbol - 1) / dataBitsPerSymbol;
  }

  int symbolSamples() {
    return carriers.fftSize + guardSamples;
  }

  /** Samples from the start of the preamble to the guard interval of the first data symbol. */
  int dataOffset() {
    return switch (family) {
      case LEGACY -> Preamble.SIGNAL_END;
      case HT -> Preamble.SIGNAL_END + 4 * Preamble.SYMBOL_SAMPLES;
      case OFDM512 -> Preamble.SIGNAL_END + symbolSamples();
    };
  }

  @Override
  public String toString() {
    return name;
  }
}
