package dev.phygate.phy;

/** Runs of unit complex numbers whose angle grows evenly. */
public final class Phasors {
  private Phasors() {}

  /** Writes exp(j (first + i step)) for i below {@code count}, I then Q. */
  public static void fill(float[] phasors, int count, double firstRadians, double stepRadians) {
    double re = Math.cos(firstRadians);
    double im = Math.sin(firstRadians);
    double stepRe = Math.cos(stepRadians);
    double stepIm = Math.sin(stepRadians);
    for (int i = 0; i < count; i++) {
      phasors[2 * i] = (float) re;
      phasors[2 * i + 1] = (float) im;
      double nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }
}
