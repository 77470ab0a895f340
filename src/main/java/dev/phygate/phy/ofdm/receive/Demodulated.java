package dev.phygate.phy.ofdm.receive;

import dev.phygate.phy.ofdm.format.OfdmMode;
import dev.phygate.phy.ofdm.format.SignalHeader;
import java.util.Arrays;

/**
 * The symbols of one frame as they were heard, kept so that its fingerprint can be estimated later.
 *
 * <p>There is a row for each symbol on the data field's subcarriers: first the known ones (the two
 * training symbols and SIGNAL of a legacy frame, or the one training symbol of the others), and
 * then the data symbols.
 */
final class Demodulated {
  final PreambleLock lock;
  final SignalHeader.Supported header;
  final long signalField;
  final CoarseImage image;
  final int knownRows;

  /** Each row's grid, before equalisation. */
  float[] grids = {};

  /** Where each row's transform began. */
  int[] windows = {};

  /** Each row's phase in radians, and how many samples late its window was, by its pilots. */
  double[] phases = {};

  double[] lateness = {};

  /** The data field, still scrambled, one bit a byte. */
  byte[] bits = {};

  /** The data symbols whose bits are all known: not the last, if its padding is not standard. */
  int knownSymbols;

  Demodulated(
      PreambleLock lock, SignalHeader.Supported header, long signalField, CoarseImage image) {
    this.lock = lock;
    this.header = header;
    this.signalField = signalField;
    this.image = image;
    knownRows = header.mode().family() == OfdmMode.Family.LEGACY ? 3 : 1;
  }

  /** Makes room for this many data symbols. Most of a frame that is not wanted never needs any. */
  void reserve(int dataSymbols) {
    int rows = knownRows + dataSymbols;
    if (rows > windows.length) {
      grids = Arrays.copyOf(grids, offset(rows));
      windows = Arrays.copyOf(windows, rows);
      phases = Arrays.copyOf(phases, rows);
      lateness = Arrays.copyOf(lateness, rows);
      bits = Arrays.copyOf(bits, dataSymbols * header.mode().dataBitsPerSymbol);
    }
  }

  int offset(int row) {
    return 2 * row * header.mode().carriers.width;
  }
}
