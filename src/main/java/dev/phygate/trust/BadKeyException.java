package dev.phygate.trust;

import java.io.IOException;

/** Bytes or a file do not hold a key that can be used. The message never shows key material. */
public final class BadKeyException extends IOException {
  private static final long serialVersionUID = 1L;

  BadKeyException(String message) {
    super(message);
  }

  BadKeyException(String message, Throwable cause) {
    super(message, cause);
  }
}
