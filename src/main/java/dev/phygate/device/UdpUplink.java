package dev.phygate.device;

import dev.phygate.link.device.DeviceFrame;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** UDP to the gateway's device face. Sent over open Wi-Fi, it is also what a radio head hears. */
public final class UdpUplink implements Uplink, AutoCloseable {
  private final DatagramSocket socket;
  private final InetSocketAddress gateway;
  private final byte[] buffer = new byte[DeviceFrame.MAX_BYTES];

  public UdpUplink(InetSocketAddress gateway) throws IOException {
    if (gateway.isUnresolved()) {
      throw new IOException("cannot find the host " + gateway.getHostString());
    }
    InetAddress host = gateway.getAddress();
    this.socket = host.isLoopbackAddress() ? new DatagramSocket(0, host) : new DatagramSocket();
    this.gateway = gateway;
  }

  @Override
  public void send(byte[] frame) throws IOException {
    socket.send(new DatagramPacket(frame, frame.length, gateway));
  }

  @Override
  public Optional<byte[]> receive(Duration timeout) throws IOException {
    DatagramPacket datagram = new DatagramPacket(buffer, buffer.length);
    socket.setSoTimeout((int) Math.max(1, Math.min(Integer.MAX_VALUE, timeout.toMillis())));
    try {
      socket.receive(datagram);
    } catch (SocketTimeoutException silence) {
      return Optional.empty();
    }
    return Optional.of(Arrays.copyOf(buffer, datagram.getLength()));
  }

  @Override
  public void close() {
    socket.close();
  }
}
