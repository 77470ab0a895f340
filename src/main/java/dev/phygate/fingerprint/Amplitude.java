package dev.phygate.fingerprint;

import org.hipparchus.complex.Complex;

/**
 * A complex number for the estimator's inner formulas. Unlike {@link Complex} it has no special
 * cases, which lets the compiler keep it in registers.
 */
record Amplitude(double re, double im) {
  static final Amplitude ZERO = new Amplitude(0, 0);

  Amplitude plus(Amplitude other) {
    return new Amplitude(re + other.re, im + other.im);
  }

  Amplitude minus(Amplitude other) {
    return new Amplitude(re - other.re, im - other.im);
  }

  Amplitude times(Amplitude other) {
    return new Amplitude(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Amplitude times(double factor) {
    return new Amplitude(re * factor, im * factor);
  }

  /** The conjugate of this, times the other. */
  Amplitude dot(Amplitude other) {
    return new Amplitude(re * other.re + im * other.im, re * other.im - im * other.re);
  }

  double power() {
    return re * re + im * im;
  }

  Complex toComplex() {
    return new Complex(re, im);
  }
}
