package dev.phygate.device;

import dev.phygate.link.device.Status;
import java.io.IOException;

/** The gateway refused a request for good, or every attempt at it. */
public final class RefusedException extends IOException {
  private static final long serialVersionUID = 1L;

  private final Status status;

  RefusedException(Status status) {
    super("the gateway refused: " + status.meaning());
    this.status = status;
  }

  public Status status() {
    return status;
  }
}
