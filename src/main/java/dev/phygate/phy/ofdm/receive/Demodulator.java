package dev.phygate.phy.ofdm.receive;

import dev.phygate.phy.FrameFilter;
import dev.phygate.phy.ieee80211.Aggregate;
import dev.phygate.phy.ofdm.coding.ConvolutionalCode;
import dev.phygate.phy.ofdm.coding.Scrambler;
import dev.phygate.phy.ofdm.coding.SequentialDecoder;
import dev.phygate.phy.ofdm.coding.Viterbi;
import dev.phygate.phy.ofdm.format.Carriers;
import dev.phygate.phy.ofdm.format.OfdmMode;
import dev.phygate.phy.ofdm.format.Preamble;
import dev.phygate.phy.ofdm.format.SignalHeader;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the samples after one preamble into bytes. */
final class Demodulator {
  /** Wrong bits contradict half of the soft values, and noise that a frame survives far fewer. */
  private static final float MAX_PADDING_CONTRADICTION = 0.15f;

  /** 802.11n shifts the preamble by at most 200 ns. */
  private static final int MAX_CYCLIC_SHIFT = 4;

  /** The bytes that a filter is shown, and 16 more, since a decoder's last bits are unsure. */
  private static final int OPENING_BYTES =
      Aggregate.DELIMITER_BYTES + FrameFilter.OPENING_BYTES + 16;

  /** So short a frame costs little more to decode than its opening does. */
  private static final int MAX_UNFILTERED_BYTES = 2 * OPENING_BYTES;

  private final SymbolReader reader = new SymbolReader();
  private final Equalizer equalizer = new Equalizer();
  private final HeaderReader headerReader = new HeaderReader(reader, equalizer);
  private final SequentialDecoder sequential = new SequentialDecoder();
  private final Viterbi viterbi = new Viterbi();
  private float[] soft = new float[0];

  /** Returns null if no valid header follows the preamble. */
  @Nullable SignalHeader readHeader(PreambleLock lock) {
    return headerReader.read(lock);
  }

  /**
   * Demodulates the frame whose header was read last: one MPDU, each one of an aggregate, or none
   * if the filter does not want the first.
   */
  List<DecodedMpdu> readData(
      PreambleLock lock, SignalHeader.Supported header, long streamOffset, FrameFilter filter) {
    boolean asks = header.psduBytes() > MAX_UNFILTERED_BYTES && filter != FrameFilter.EVERY_FRAME;
    int first = asks ? header.mode().dataSymbols(OPENING_BYTES) : header.dataSymbols();
    Demodulated symbols =
        new Demodulated(lock, header, headerReader.signalField, headerReader.image);
    symbols.reserve(first);
    if (header.mode().family() == OfdmMode.Family.LEGACY) {
      keepLegacyPreamble(symbols);
    } else {
      train(symbols);
    }
    readSymbols(symbols, 0, first);
    if (asks && !isWanted(symbols, filter)) {
      return List.of();
    }
    symbols.reserve(header.dataSymbols());
    readSymbols(symbols, first, header.dataSymbols());
    return decode(symbols).stream()
        .map(part -> new DecodedMpdu(symbols, part, streamOffset))
        .toList();
  }

  private void keepLegacyPreamble(Demodulated symbols) {
    System.arraycopy(headerReader.grids, 0, symbols.grids, 0, headerReader.grids.length);
    for (int row = 0; row < symbols.knownRows; row++) {
      symbols.windows[row] = HeaderReader.window(symbols.lock, row);
    }
    symbols.phases[2] = equalizer.phaseRadians();
  }

  private void train(Demodulated symbols) {
    OfdmMode mode = symbols.header.mode();
    int offset = mode.dataOffset() - mode.carriers.fftSize;
    int shift = mode.family() == OfdmMode.Family.HT ? legacyCyclicShift(symbols, offset) : 0;
    symbols.windows[0] = symbols.lock.window(offset + shift, mode.guardSamples);
    reader.read(symbols.lock, symbols.windows[0], mode.carriers, symbols.grids, 0);
    equalizer.train(
        mode.carriers,
        symbols.grids,
        headerReader.relativeNoise,
        symbols.image.re(),
        symbols.image.im());
  }

  /**
   * How many samples later the HT training symbol lies than the preamble suggested. Every transmit
   * chain but the first shifts the preamble cyclically, which makes the frame seem to begin early.
   */
  private int legacyCyclicShift(Demodulated symbols, int trainingOffset) {
    float[] htTraining = symbols.grids;
    int window = symbols.lock.window(trainingOffset, Preamble.GUARD_SAMPLES);
    reader.read(symbols.lock, window, Carriers.HT, htTraining, 0);
    float[] legacy = headerReader.grids;
    int extra = 2 * (Carriers.HT.edge - Carriers.LEGACY.edge);
    float[] ratio = new float[HeaderReader.GRID];
    for (int i = 0; i < ratio.length; i += 2) {
      ratio[i] = htTraining[extra + i] * legacy[i] + htTraining[extra + i + 1] * legacy[i + 1];
      ratio[i + 1] = htTraining[extra + i + 1] * legacy[i] - htTraining[extra + i] * legacy[i + 1];
    }
    // A delay of d samples turns the ratio by -2 pi d / 64 from one subcarrier to the next.
    int lag = MAX_CYCLIC_SHIFT;
    double re = 0;
    double im = 0;
    for (int i = 0, j = 2 * lag; j < ratio.length; i += 2, j += 2) {
      re += ratio[i] * ratio[j] + ratio[i + 1] * ratio[j + 1];
      im += ratio[i] * ratio[j + 1] - ratio[i + 1] * ratio[j];
    }
    long shift = Math.round(-Math.atan2(im, re) / lag * Carriers.HT.fftSize / (2 * Math.PI));
    return (int) Math.max(0, Math.min(MAX_CYCLIC_SHIFT, shift));
  }

  private void readSymbols(Demodulated symbols, int from, int to) {
    OfdmMode mode = symbols.header.mode();
    if (soft.length < 2 * symbols.bits.length) {
      soft = Arrays.copyOf(soft, 2 * symbols.bits.length);
    }
    for (int symbol = from; symbol < to; symbol++) {
      int row = symbols.knownRows + symbol;
      int nominal = symbols.windows[symbols.knownRows - 1] + (symbol + 1) * mode.symbolSamples();
      // The window follows the transmitter's clock in whole samples; the equaliser does the rest.
      double delay = equalizer.advance(mode.symbolSamples());
      int slip = (int) Math.rint(Math.max(-row, Math.min(row, delay)));
      symbols.windows[row] = nominal + slip;
      reader.read(symbols.lock, nominal + slip, mode.carriers, symbols.grids, symbols.offset(row));
      equalizer.equalise(symbols.grids, symbols.offset(row), symbol, slip);
      equalizer.demap(mode, soft, 2 * symbol * mode.dataBitsPerSymbol);
      symbols.phases[row] = equalizer.phaseRadians();
      symbols.lateness[row] = slip - equalizer.delaySamples();
    }
  }

  /** The quick decoder is sometimes wrong, so Viterbi's must agree before a frame is skipped. */
  private boolean isWanted(Demodulated symbols, FrameFilter filter) {
    int count = Scrambler.SERVICE_BITS + 8 * OPENING_BYTES;
    if (sequential.decodeStart(soft, count, symbols.bits) && passes(symbols, filter)) {
      return true;
    }
    viterbi.decode(soft, count, symbols.bits);
    return passes(symbols, filter);
  }

  private static boolean passes(Demodulated symbols, FrameFilter filter) {
    int from = symbols.header.aggregate() ? Aggregate.DELIMITER_BYTES : 0;
    byte[] start = Scrambler.descramble(symbols.bits, from + FrameFilter.OPENING_BYTES);
    return (symbols.header.aggregate() && Aggregate.opensWithPadding(start))
        || filter.wants(Arrays.copyOfRange(start, from, start.length), symbols.header.psduBytes());
  }

  private List<Aggregate.Part> decode(Demodulated symbols) {
    int count =
        Scrambler.SERVICE_BITS + 8 * symbols.header.psduBytes() + ConvolutionalCode.TAIL_BITS;
    List<Aggregate.Part> parts =
        sequential.decode(soft, count, symbols.bits) ? split(symbols) : List.of();
    if (parts.isEmpty() || !parts.stream().allMatch(part -> part.crcOk)) {
      viterbi.decode(soft, count, symbols.bits);
      parts = split(symbols);
    }
    Scrambler.pad(symbols.bits, count);
    boolean oddPadding =
        ConvolutionalCode.contradiction(symbols.bits, count, symbols.bits.length, soft)
            > MAX_PADDING_CONTRADICTION;
    symbols.knownSymbols = symbols.header.dataSymbols() - (oddPadding ? 1 : 0);
    return parts;
  }

  private static List<Aggregate.Part> split(Demodulated symbols) {
    byte[] psdu = Scrambler.descramble(symbols.bits, symbols.header.psduBytes());
    return symbols.header.aggregate()
        ? Aggregate.split(psdu)
        : List.of(new Aggregate.Part(0, psdu));
  }
}
