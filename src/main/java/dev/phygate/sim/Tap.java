package dev.phygate.sim;

import dev.phygate.device.Uplink;
import java.time.Duration;
import java.util.Optional;

/**
 * An uplink that leads nowhere and keeps the last frame, for making frames to send by other means.
 */
public final class Tap implements Uplink {
  private byte[] last = {};

  public byte[] last() {
    return last.clone();
  }

  @Override
  public void send(byte[] frame) {
    last = frame.clone();
  }

  @Override
  public Optional<byte[]> receive(Duration timeout) {
    return Optional.empty();
  }
}
