package dev.phygate.phy;

/**
 * Chooses the frames that are worth decoding, by their first bytes. Decoding all that other people
 * send on a busy channel would take several cores.
 */
public interface FrameFilter {
  /** How many of a frame's first bytes a filter is shown. */
  int OPENING_BYTES = 16;

  FrameFilter EVERY_FRAME = (opening, frameBytes) -> true;

  /** No checksum covers the opening, so it may be wrong. A frame may be asked about twice. */
  boolean wants(byte[] opening, int frameBytes);

  /** Whether the receiver may search these samples again, though that is unlikely to find more. */
  default boolean allowsLongShot(int samples) {
    return true;
  }
}
