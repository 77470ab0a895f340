package dev.phygate.fingerprint;

/** What a fingerprint test concludes. Only {@link #ACCEPT} leads to a signature. */
public enum Verdict {
  ACCEPT,
  REJECT,
  /** The capture is too weak, short or distorted to tell the owner from other radios. */
  INCONCLUSIVE
}
