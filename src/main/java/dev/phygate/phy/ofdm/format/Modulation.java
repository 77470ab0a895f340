package dev.phygate.phy.ofdm.format;

/** Gray-coded constellations with a mean power of 1. */
public enum Modulation {
  BPSK(1, 1),
  QPSK(2, 2),
  QAM16(4, 10),
  QAM64(6, 42);

  final int bits;

  /** Half the distance between neighbouring points. */
  final float unit;

  Modulation(int bits, int meanPower) {
    this.bits = bits;
    unit = (float) (1 / Math.sqrt(meanPower));
  }

  /** Every point as I then Q, indexed by its bits with the first one lowest. */
  float[] points() {
    int quadratureBits = bits / 2;
    float[] points = new float[2 << bits];
    for (int label = 0; label < 1 << bits; label++) {
      int firstHighest = Integer.reverse(label) >>> (Integer.SIZE - bits);
      points[2 * label] = level(firstHighest >> quadratureBits, bits - quadratureBits);
      points[2 * label + 1] = level(firstHighest & ((1 << quadratureBits) - 1), quadratureBits);
    }
    return points;
  }

  private float level(int gray, int axisBits) {
    int rank = gray ^ (gray >> 1) ^ (gray >> 2);
    return (2 * rank + 1 - (1 << axisBits)) * unit;
  }

  /**
   * Writes one symbol's soft bits, positive for a 1, each to its place in the code.
   *
   * @param points equalised values on the grid
   * @param weights how far each subcarrier of the grid is trusted
   */
  public void demap(float[] points, float[] weights, OfdmMode mode, float[] soft, int offset) {
    int[] data = mode.carriers.data;
    int[] places = mode.codePositions;
    float perUnit = 1 / unit;
    float two = 2 * unit;
    float four = 4 * unit;
    int bit = 0;
    for (int carrier : data) {
      float weight = weights[carrier] * perUnit;
      float re = points[2 * carrier];
      float im = points[2 * carrier + 1];
      soft[offset + places[bit]] = weight * re;
      if (bits == 2) {
        soft[offset + places[bit + 1]] = weight * im;
      } else if (bits == 4) {
        soft[offset + places[bit + 1]] = weight * (two - Math.abs(re));
        soft[offset + places[bit + 2]] = weight * im;
        soft[offset + places[bit + 3]] = weight * (two - Math.abs(im));
      } else if (bits == 6) {
        float innerRe = four - Math.abs(re);
        float innerIm = four - Math.abs(im);
        soft[offset + places[bit + 1]] = weight * innerRe;
        soft[offset + places[bit + 2]] = weight * (two - Math.abs(innerRe));
        soft[offset + places[bit + 3]] = weight * im;
        soft[offset + places[bit + 4]] = weight * innerIm;
        soft[offset + places[bit + 5]] = weight * (two - Math.abs(innerIm));
      }
      bit += bits;
    }
  }
}
