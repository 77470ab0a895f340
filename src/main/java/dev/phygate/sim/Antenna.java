package dev.phygate.sim;

import dev.phygate.device.UdpUplink;
import dev.phygate.device.Uplink;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Mode;
import dev.phygate.phy.Radio;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A simulated radio module: each frame goes to the device face, and over the air to every listening
 * post.
 */
public final class Antenna implements Uplink, AutoCloseable {
  /** The bit that marks a MAC address as locally administered. */
  private static final long LOCAL_ADDRESS = 0x02L << 40;

  private final UdpUplink udp;
  private final List<ListeningPost> posts;
  private final Mode mode;
  private final RandomGenerator random;
  private final MacAddress address;
  private final Radio radio;
  private int sequence;
  private byte[] lastFrame = {};

  Antenna(
      UdpUplink udp,
      List<ListeningPost> posts,
      Mode mode,
      Radio radio,
      RandomGenerator random,
      MacAddress address) {
    this.udp = udp;
    this.posts = posts;
    this.mode = mode;
    this.radio = radio;
    this.random = random;
    this.address = address;
  }

  static MacAddress drawAddress(RandomGenerator random) {
    return new MacAddress(LOCAL_ADDRESS | random.nextLong(1L << 40));
  }

  MacAddress address() {
    return address;
  }

  public Radio radio() {
    return radio;
  }

  /** The frame sent last, as an eavesdropper has it. */
  public byte[] lastFrame() {
    return lastFrame.clone();
  }

  @Override
  public void send(byte[] frame) throws IOException {
    sendUnheard(frame);
    radiate(frame);
  }

  /** To the device face only, as from a wired host. */
  public void sendUnheard(byte[] frame) throws IOException {
    lastFrame = frame.clone();
    udp.send(frame);
  }

  /** Over the air only, as from a sensor with no network. */
  public void radiate(byte[] frame) throws IOException {
    byte[] psdu;
    try {
      psdu = mode.phy().link().carrying(address, sequence++, frame);
    } catch (IllegalArgumentException tooLong) {
      throw new IOException(
          tooLong.getMessage() + "; a shorter name makes a shorter frame", tooLong);
    }
    for (ListeningPost post : posts) {
      post.sink().take(post.air().hear(radio, psdu, mode, random));
    }
  }

  @Override
  public Optional<byte[]> receive(Duration timeout) throws IOException {
    return udp.receive(timeout);
  }

  @Override
  public void close() {
    udp.close();
  }
}
