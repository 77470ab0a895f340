package dev.phygate.phy.ofdm.format;

import dev.phygate.phy.ofdm.coding.Bits;
import dev.phygate.phy.ofdm.coding.ConvolutionalCode;
import java.util.Arrays;

/** Turns data bits into the constellation points of OFDM symbols. Not thread-safe. */
public final class Mapper {
  private static final float[][] POINTS =
      Arrays.stream(Modulation.values()).map(Modulation::points).toArray(float[][]::new);

  private final byte[] code = new byte[2 * OfdmMode.OFDM512.dataBitsPerSymbol];
  private final byte[] interleaved = new byte[code.length + Long.BYTES];

  /**
   * Writes one symbol's grid.
   *
   * @param from the first of the symbol's data bits
   * @param symbol its number, for the pilots
   */
  public void map(OfdmMode mode, byte[] bits, int from, int symbol, float[] grid, int offset) {
    ConvolutionalCode.encode(bits, from, mode.dataBitsPerSymbol, code);
    Carriers carriers = mode.carriers;
    float[] points = POINTS[mode.modulation.ordinal()];
    int[] places = mode.codePositions;
    int bitsPerPoint = mode.modulation.bits;
    for (int i = 0; i < places.length; i++) {
      interleaved[i] = code[places[i]];
    }
    int[] data = carriers.data;
    for (int point = 0; point < data.length; point++) {
      int carrier = data[point];
      int label = Bits.octet(interleaved, point * bitsPerPoint) & ((1 << bitsPerPoint) - 1);
      grid[offset + 2 * carrier] = points[2 * label];
      grid[offset + 2 * carrier + 1] = points[2 * label + 1];
    }
    for (int pilot = 0; pilot < carriers.pilots.length; pilot++) {
      grid[offset + 2 * carriers.pilots[pilot]] = carriers.pilot(pilot, symbol);
      grid[offset + 2 * carriers.pilots[pilot] + 1] = 0;
    }
    grid[offset + 2 * carriers.edge] = 0;
    grid[offset + 2 * carriers.edge + 1] = 0;
  }
}
