package dev.phygate.link.radio;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.phygate.fuzz.Parser;
import dev.phygate.fuzz.Scratch;
import dev.phygate.fuzz.Seeds;
import dev.phygate.link.Addresses;
import dev.phygate.link.radio.Messages.Ack;
import dev.phygate.link.radio.Messages.Piece;
import dev.phygate.link.radio.Messages.Welcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Fuzz targets for the radio link, from strangers and from a peer that holds the key. */
public final class LinkParsers {
  private static final byte[] KEY = FakeLink.ROOF.key();

  private LinkParsers() {}

  public static List<Parser> all(Scratch scratch) throws IOException {
    FakeLink link = connected();
    byte[] hello = link.sentUp.get(0);
    byte[] welcome = link.sentDown.get(0);
    Path credentials = scratch.resolve("head.toml");
    FakeLink.ROOF.write(credentials);
    EncodedBurst burst = EncodedBurst.of(FakeLink.burst(1, 8));
    Piece.Builder piece = Piece.newBuilder().setData(burst.pieceAt(0)).setLast(true);
    Ack ack =
        Ack.newBuilder()
            .setReceived(1)
            .setLimit(600)
            .setCounter(3)
            .setDone(1)
            .setAlsoReceived(ByteString.copyFromUtf8("a"))
            .build();
    return List.of(
        Parser.of(
            "datagram",
            LinkParsers::datagram,
            hello,
            welcome,
            link.sentUp.get(1),
            link.sentDown.get(1)),
        Parser.of("tagged hello", LinkParsers::hello, messageIn(hello)),
        Parser.of("tagged welcome", LinkParsers::welcome, messageIn(welcome)),
        Parser.of(
            "sealed pieces",
            bytes -> sealed(Wire.UP, bytes),
            row(
                piece.setSequence(2).build(),
                piece.setSequence(1).build(),
                Piece.newBuilder().setDropped(2).setGoodbye(true).build())),
        Parser.of("sealed acknowledgements", bytes -> sealed(Wire.DOWN, bytes), row(ack, ack)),
        Parser.of(
                "capture",
                bytes -> Capture.parse("roof", "wifi", bytes).burst(),
                burst.pieceAt(0).toByteArray())
            .refusingWith(IOException.class),
        Parser.ofText(
                "head credentials",
                text -> HeadCredentials.parse(text, "head.toml"),
                Files.readString(credentials))
            .refusingWith(IOException.class),
        Parser.ofText("address", Addresses::parseUnresolved, "gateway:1", "[::1]:6371")
            .refusingWith(IllegalArgumentException.class));
  }

  private static FakeLink connected() {
    FakeLink link = new FakeLink(1);
    link.run(6);
    assertThat(link.client.hasConnected()).isTrue();
    return link;
  }

  private static void datagram(byte[] bytes) {
    FakeLink link = connected();
    link.toGateway(bytes);
    link.toHead(bytes);
    link.send(5, 8);
    link.run(4);
    assertThat(link.delivered()).containsExactly(5);
  }

  private static void hello(byte[] message) {
    FakeLink link = new FakeLink(1);
    link.toGateway(Handshake.tagged(Wire.HELLO, message, KEY, new byte[0]));
    link.run(2);
  }

  private static void welcome(byte[] message) {
    FakeLink link = new FakeLink(1);
    link.run(1);
    link.toHead(Handshake.tagged(Wire.WELCOME, message, KEY, link.sentUp.get(0)));
    link.run(2);
  }

  /** Seals each message of a {@link #row} with the session's key. */
  private static void sealed(byte type, byte[] row) throws IOException {
    FakeLink link = connected();
    Handshake handshake = new Handshake(KEY, link.sentUp.get(0), link.sentDown.get(0));
    long session = Handshake.message(handshake.welcome(), Welcome.parser()).getSession();
    DatagramCipher cipher = new DatagramCipher(handshake, type, session);
    link.loss = 1;
    if (type == Wire.DOWN) {
      link.send(1, 1000);
      link.run(1);
    }
    Consumer<byte[]> peer = type == Wire.UP ? link::toGateway : link::toHead;
    ByteArrayInputStream in = new ByteArrayInputStream(row);
    for (int counter = 100; counter < 164 && in.available() > 0; counter++) {
      peer.accept(cipher.seal(counter, in.readNBytes(in.read())));
      link.run(1);
    }
    assertThat(link.drops).doesNotContain(LinkDrop.BAD_TAG);
    link.server.heads().forEach(head -> assertThat(head.lost()).isNotNegative());
  }

  /** Each message after a byte that gives its length. */
  private static byte[] row(MessageLite... messages) {
    return Seeds.joined(
        Stream.of(messages)
            .map(
                each ->
                    Seeds.joined(new byte[] {(byte) each.getSerializedSize()}, each.toByteArray()))
            .toArray(byte[][]::new));
  }

  private static byte[] messageIn(byte[] datagram) {
    return Arrays.copyOfRange(datagram, Wire.START_BYTES, datagram.length - Wire.TAG_BYTES);
  }
}
