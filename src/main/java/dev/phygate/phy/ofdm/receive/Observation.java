package dev.phygate.phy.ofdm.receive;

import dev.phygate.phy.ofdm.coding.Scrambler;
import dev.phygate.phy.ofdm.format.Carriers;
import dev.phygate.phy.ofdm.format.Mapper;
import dev.phygate.phy.ofdm.format.OfdmMode;
import dev.phygate.phy.ofdm.format.SignalFields;
import org.hipparchus.complex.Complex;

/**
 * A decoded frame's symbols as they were sent, beside the same symbols as they were heard: what an
 * estimator needs. One instance is loaded with frame after frame, and its arrays are reused.
 *
 * <p>A row is one OFDM symbol, and holds subcarriers -edge to +edge, I then Q. The first rows are
 * training symbols. Of an aggregate, only the symbols that carry the frame's own MPDU follow, so
 * that a fingerprint always belongs to the bytes that it vouches for.
 */
public final class Observation {
  /** Values this close to the largest count as being at the converter's limit. */
  private static final float CLIP_LEVEL = 0.99f;

  /** An unclipped waveform has about this many such values, with their copies in guards. */
  private static final int NATURAL_PEAKS = 6;

  private final SymbolReader reader = new SymbolReader();
  private final Mapper mapper = new Mapper();
  private Carriers carriers = Carriers.LEGACY;
  private float[] sent = new float[0];
  private float[] heard = new float[0];
  private float[] conjugate = new float[0];
  private double[] times = new double[0];
  private double[] phases = new double[0];
  private double[] slopes = new double[0];
  private int rows;
  private int trainingRows;
  private double radiansPerSample;
  private CoarseImage image = CoarseImage.NONE;
  private double clipping;

  public void load(DecodedMpdu frame) {
    Demodulated symbols = frame.symbols;
    OfdmMode mode = frame.mode();
    int firstBit = Scrambler.SERVICE_BITS + 8 * frame.part.offset;
    int firstSymbol = frame.part.offset == 0 ? 0 : firstBit / mode.dataBitsPerSymbol;
    int endSymbol =
        Math.min(
            symbols.knownSymbols, mode.dataSymbols(frame.part.offset + frame.part.mpdu.length));
    carriers = mode.carriers;
    rows = symbols.knownRows + endSymbol - firstSymbol;
    trainingRows = Math.min(2, symbols.knownRows);
    radiansPerSample = symbols.lock.radiansPerSample();
    image = symbols.image;
    reserve(symbols.offset(rows));
    for (int row = 0; row < rows; row++) {
      int offset = symbols.offset(row);
      int symbol = firstSymbol + row - symbols.knownRows;
      if (row < trainingRows) {
        carriers.writeTraining(sent, offset);
      } else if (row < symbols.knownRows) {
        byte[] signal = SignalFields.unpack(symbols.signalField, SignalFields.SIGNAL_BITS);
        mapper.map(OfdmMode.HEADER, signal, 0, -1, sent, offset);
      } else {
        mapper.map(mode, symbols.bits, symbol * mode.dataBitsPerSymbol, symbol, sent, offset);
      }
      loadHeard(symbols, row < symbols.knownRows ? row : row + firstSymbol, row);
    }
    int firstWindow = symbols.windows[symbols.knownRows + firstSymbol];
    int end = symbols.windows[symbols.knownRows + endSymbol - 1] + carriers.fftSize;
    clipping = clipping(symbols.lock.samples().iq(), firstWindow, end);
  }

  private void reserve(int values) {
    if (sent.length < values) {
      sent = new float[values];
      heard = new float[values];
      conjugate = new float[values];
    }
    if (times.length < rows) {
      times = new double[rows];
      phases = new double[rows];
      slopes = new double[rows];
    }
  }

  private void loadHeard(Demodulated symbols, int source, int row) {
    int offset = symbols.offset(row);
    System.arraycopy(symbols.grids, symbols.offset(source), heard, offset, 2 * carriers.width);
    reader.readConjugate(symbols.lock, symbols.windows[source], carriers, conjugate, offset);
    times[row] = symbols.windows[source] - symbols.windows[0];
    phases[row] = symbols.phases[source];
    slopes[row] = 2 * Math.PI * symbols.lateness[source] / carriers.fftSize;
  }

  private static double clipping(float[] iq, int fromSample, int toSample) {
    int from = Math.max(0, 2 * fromSample);
    int to = Math.min(iq.length, 2 * toSample);
    float peak = 0;
    float nearPeak = 0;
    int atLimit = 0;
    for (int i = from; i < to; i++) {
      float size = Math.abs(iq[i]);
      if (size >= nearPeak) {
        atLimit = CLIP_LEVEL * size > peak ? 1 : atLimit + 1;
        peak = Math.max(peak, size);
        nearPeak = CLIP_LEVEL * peak;
      }
    }
    return atLimit > NATURAL_PEAKS ? (double) atLimit / (to - from) : 0;
  }

  public int rows() {
    return rows;
  }

  public int trainingRows() {
    return trainingRows;
  }

  /** The highest subcarrier. */
  public int edge() {
    return carriers.edge;
  }

  /** The subcarriers in a row, the empty one at the centre included. */
  public int width() {
    return carriers.width;
  }

  public int fftSize() {
    return carriers.fftSize;
  }

  /** The ideal constellation points. */
  public float[] sent() {
    return sent;
  }

  /** The spectrum of the samples, less the preamble's frequency offset. The caller may alter it. */
  public float[] heard() {
    return heard;
  }

  /** The same for the samples' conjugate, which is the shape of the receiver's own image. */
  public float[] conjugate() {
    return conjugate;
  }

  /** Samples from the first row to this one. */
  public double time(int row) {
    return times[row];
  }

  /** The row's phase by its pilots, in radians, not wrapped. */
  public double phase(int row) {
    return phases[row];
  }

  /** The row's phase step from one subcarrier to the next by its pilots, in radians. */
  public double slope(int row) {
    return slopes[row];
  }

  /** The frequency offset that has been removed. */
  public double radiansPerSample() {
    return radiansPerSample;
  }

  /** The transmitter's image as the demodulator saw it; zero if it was too weak to matter. */
  public Complex coarseImage() {
    return new Complex(image.re(), image.im());
  }

  /** The fraction of the data field's I and Q values that lie at the converter's limit. */
  public double clipping() {
    return clipping;
  }
}
