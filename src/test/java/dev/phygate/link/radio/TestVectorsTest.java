package dev.phygate.link.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.burst.Burst;
import dev.phygate.testing.FakeClock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds both ends to the vectors in the manual, which a separate implementation computed. */
class TestVectorsTest {
  private static final long SESSION = 0x1122334455667788L;
  private static final float[] IQ = {0.25f, -0.125f, -0.5f, 1 / 65536f};

  private final List<byte[]> sent = new ArrayList<>();

  private record FixedRandom(int fill) implements RandomGenerator {
    @Override
    public long nextLong() {
      return SESSION;
    }

    @Override
    public void nextBytes(byte[] bytes) {
      Arrays.fill(bytes, (byte) fill);
    }
  }

  private static byte[] vector(String name) throws IOException {
    String manual = Files.readString(Path.of("docs", "radio-link.md"));
    Matcher lines = Pattern.compile("(?m)^" + name + "((?: +\\p{XDigit}+\\R)+)").matcher(manual);
    assertThat(lines.find()).as(name).isTrue();
    return HexFormat.of().parseHex(lines.group(1).replaceAll("\\s", ""));
  }

  @Test
  void theHeadSendsThem() throws IOException {
    HeadCredentials roof = new HeadCredentials("roof", vector("head_key"), "gateway:1");
    LinkClient client = new LinkClient(roof, "wifi", new FixedRandom(0xAA), sent::add, 0);
    EncodedBurst capture = EncodedBurst.of(new Burst(1000, new Samples(IQ)));
    client.tick(0);
    client.receive(ByteBuffer.wrap(vector("welcome")), 0);
    client.offer(capture);
    client.transmit(0);
    client.receive(ByteBuffer.wrap(vector("ack")), 0);

    assertThat(capture.pieceAt(0).toByteArray()).isEqualTo(vector("capture_message"));
    assertThat(sent).containsExactly(vector("hello"), vector("probe"), vector("piece"));
    assertThat(client.counts().done()).isEqualTo(1);
  }

  @Test
  void theGatewayAnswersThem() throws IOException {
    Optional<byte[]> key = Optional.of(vector("head_key"));
    List<Capture> captures = new ArrayList<>();
    List<LinkDrop> drops = new ArrayList<>();
    LinkServer.Ports ports =
        new LinkServer.Ports(
            head -> key,
            (capture, completion) -> {
              completion.finish(true);
              return captures.add(capture);
            },
            (reason, head, from) -> drops.add(reason),
            (datagram, to) -> sent.add(datagram),
            () -> {});
    LinkServer server = new LinkServer(ports, new FakeClock(), new FixedRandom(0xBB));
    for (String name : List.of("hello", "probe", "piece")) {
      server.receive(ByteBuffer.wrap(vector(name)), FakeLink.HEAD_ADDRESS, 0);
    }
    server.endBatch();
    server.receive(ByteBuffer.wrap(vector("late_probe")), FakeLink.HEAD_ADDRESS, 0);

    assertThat(sent).containsExactly(vector("welcome"), vector("ack"));
    assertThat(drops).isEmpty();
    assertThat(captures.get(0).burst().samples().iq()).isEqualTo(IQ);
  }

  @Test
  void theStepsBetweenAreRight() throws IOException {
    Handshake handshake = new Handshake(vector("head_key"), vector("hello"), vector("welcome"));
    DatagramCipher up = new DatagramCipher(handshake, Wire.UP, SESSION);
    DatagramCipher down = new DatagramCipher(handshake, Wire.DOWN, SESSION);

    assertThat(
            new Handshake(vector("head_key"), new byte[0], new byte[0]).sessionKey(Wire.HELLO, 0))
        .isEqualTo(vector("hello_key"));
    assertThat(handshake.sessionKey(Wire.UP, 0)).isEqualTo(vector("up_key"));
    assertThat(handshake.sessionKey(Wire.DOWN, 0)).isEqualTo(vector("down_key"));
    assertThat(up.seal(2, vector("piece_message"))).isEqualTo(vector("piece"));
    assertThat(down.seal(1, vector("ack_message"))).isEqualTo(vector("ack"));
  }
}
