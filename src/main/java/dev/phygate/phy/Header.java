package dev.phygate.phy;

/** What the SIGNAL field, and for 802.11n the HT-SIG field, say about a frame. */
sealed interface Header {
  /** The longest that a SIGNAL field can announce: 4,095 bytes at 6 Mb/s, or 5.484 ms. */
  int MAX_FRAME_SAMPLES = 109_680;

  /** A frame that we can demodulate. */
  record Supported(Mode mode, int psduBytes, boolean aggregate) implements Header {
    int dataSymbols() {
      return mode.dataSymbols(psduBytes);
    }

    int frameSamples() {
      return mode.dataOffset() + dataSymbols() * mode.symbolSamples();
    }
  }

  /** A frame of a kind that we can only name. */
  record Unsupported(String kind) implements Header {}
}
