package dev.phygate.fingerprint;

/** One axis of a fingerprint. Stored templates refer to these by name. */
public enum Feature {
  /** The transmitter's image coefficient eta, real part. */
  IMAGE_RE,
  IMAGE_IM,
  /** Carrier frequency offset from the receiver's oscillator. */
  CFO_HZ,
  /** Carrier leakage as a fraction of the signal's RMS, real part. */
  LEAKAGE_RE,
  LEAKAGE_IM
}
