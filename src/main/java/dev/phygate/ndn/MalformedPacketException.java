package dev.phygate.ndn;

import java.io.IOException;

/** Bytes are not the NDN packet or element that was expected. The message says what is wrong. */
public final class MalformedPacketException extends IOException {
  private static final long serialVersionUID = 1L;

  public MalformedPacketException(String message) {
    super(message);
  }
}
