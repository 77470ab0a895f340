package dev.phygate.link.device;

/** Bytes that are not a device frame, or a frame whose body does not fit its type. */
public final class MalformedFrameException extends Exception {
  private static final long serialVersionUID = 1L;

  MalformedFrameException(String message) {
    // Junk arrives in floods, so skip the stack trace.
    super(message, null, false, false);
  }
}
