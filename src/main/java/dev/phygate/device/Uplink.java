package dev.phygate.device;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * How a device's frames leave it and replies reach it. Frames may be lost, doubled or reordered.
 */
public interface Uplink {
  void send(byte[] frame) throws IOException;

  /** The next datagram, or nothing once {@code timeout} has passed. */
  Optional<byte[]> receive(Duration timeout) throws IOException;
}
