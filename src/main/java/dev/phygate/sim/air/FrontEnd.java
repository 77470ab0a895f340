package dev.phygate.sim.air;

import org.hipparchus.complex.Complex;

/**
 * A receiver's impairments. For z at its antenna, noise included, it records z + image z* + dc.
 *
 * @param dc as a fraction of the signal's RMS
 */
public record FrontEnd(Complex image, Complex dc) {
  public static final FrontEnd IDEAL = new FrontEnd(Complex.ZERO, Complex.ZERO);

  /** An uncorrected software radio, with an image of -36 dB. */
  public static final FrontEnd TYPICAL =
      new FrontEnd(new Complex(0.002, -0.015), new Complex(0.01, -0.005));

  /** Applies the impairments in place, and then the gain. */
  void record(float[] iq, float gain) {
    float imageRe = (float) image.getReal();
    float imageIm = (float) image.getImaginary();
    float dcRe = (float) dc.getReal();
    float dcIm = (float) dc.getImaginary();
    for (int i = 0; i < iq.length; i += 2) {
      float re = iq[i];
      float im = iq[i + 1];
      iq[i] = gain * (re + imageRe * re + imageIm * im + dcRe);
      iq[i + 1] = gain * (im + imageIm * re - imageRe * im + dcIm);
    }
  }
}
