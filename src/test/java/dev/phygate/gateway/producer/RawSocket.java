package dev.phygate.gateway.producer;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Arrays;

/** The other end of a connection, in whole frames and with none of the product's code. */
record RawSocket(SocketChannel channel) implements AutoCloseable {
  static RawSocket to(Path socket) throws IOException {
    return new RawSocket(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
  }

  void send(byte[] bytes) throws IOException {
    channel.write(ByteBuffer.wrap(bytes));
  }

  byte[] receive() throws IOException {
    DataInputStream in = new DataInputStream(Channels.newInputStream(channel));
    ByteBuffer frame = ByteBuffer.allocate(10_000).put(in.readByte());
    int length = in.readUnsignedByte();
    frame.put((byte) length);
    if (length == 253) {
      length = in.readUnsignedShort();
      frame.putShort((short) length);
    }
    frame.put(in.readNBytes(length));
    return Arrays.copyOf(frame.array(), frame.position());
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
