package dev.phygate.iq.live;

import static dev.phygate.iq.Inputs.withRateHz;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.Input;
import dev.phygate.iq.InputLog;
import dev.phygate.iq.SampleFormat;
import dev.phygate.iq.SampleSource;
import dev.phygate.iq.Signals;
import dev.phygate.iq.open.Sources;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

@Timeout(30)
public class LiveInputTest {
  /** One tag: rx_time = (1, 0.5), with no source. */
  public static final String TAG =
      "0000000000000000"
          + "02000772785f74696d65"
          + "0c00000002"
          + "0b0000000000000001"
          + "043fe0000000000000"
          + "01";

  private static final SampleFormat CI8 = SampleFormat.parse("ci8");

  private final InputLog log = new InputLog();

  private SampleSource open(String url, boolean numbered) throws IOException {
    return Sources.open(
        new Input(url, CI8, 20e6, 0, false, null, false, numbered, Input.Tuner.UNSTATED), log);
  }

  private static List<Integer> codes(SampleSource source, int wanted) throws IOException {
    List<Integer> codes = new ArrayList<>();
    for (Samples next; codes.size() < wanted && (next = source.read()) != null; ) {
      for (float value : next.iq()) {
        codes.add(Math.round(value * 128));
      }
    }
    return codes;
  }

  private List<Integer> overUdp(boolean numbered, String... datagrams) throws IOException {
    InetSocketAddress address;
    try (DatagramSocket free =
        new DatagramSocket(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
      address = (InetSocketAddress) free.getLocalSocketAddress();
    }
    try (SampleSource source = open("udp://:" + address.getPort(), numbered);
        DatagramSocket sender =
            new DatagramSocket(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
      for (String hex : datagrams) {
        byte[] bytes = HexFormat.of().parseHex(hex.replace("#", "00000000000000"));
        sender.send(new DatagramPacket(bytes, bytes.length, address));
      }
      return codes(source, Integer.MAX_VALUE);
    }
  }

  public static byte[] tagged(long offset, int tags, String hex) {
    byte[] rest = HexFormat.of().parseHex(hex);
    ByteBuffer out = ByteBuffer.allocate(19 + rest.length).order(ByteOrder.LITTLE_ENDIAN);
    return out.putShort((short) 0x5FF0)
        .put((byte) 1)
        .putLong(offset)
        .putLong(tags)
        .put(rest)
        .array();
  }

  @Test
  void joinsSamplesAcrossDatagramsUntilAnEmptyOne() throws IOException {
    assertThat(overUdp(false, "", "010203", "04", "")).containsExactly(1, 2, 3, 4);
  }

  @Test
  void countsALostDatagramAndKeepsIAndQInStep() throws IOException {
    List<Integer> codes = overUdp(true, "01#010203", "01#010203", "03#070809", "04#0a0b0c", "");

    assertThat(codes).containsExactly(1, 2, 7, 8, 9, 10, 11, 12);
    assertThat(Signals.summary(log).gaps()).isEqualTo(1);
    assertThat(Signals.summary(log).lostSamples()).isEqualTo(2);
  }

  @Test
  void noticesSequenceNumbersThatTheUserDidNotMention() throws IOException {
    String[] datagrams = new String[20];
    for (int i = 0; i < datagrams.length; i++) {
      datagrams[i] = i < 19 ? "%02x#0102".formatted(i + 1) : "";
    }
    overUdp(false, datagrams);

    assertThat(Signals.summary(log).warnings()).singleElement().asString().contains("add --seq");
  }

  @Test
  void subscribesAndCountsGapsFromTagHeaders() throws IOException {
    try (ZContext context = new ZContext()) {
      ZMQ.Socket sink = context.createSocket(SocketType.XPUB);
      sink.setReceiveTimeOut(20_000);
      try (SampleSource source =
          open("zmq://:" + sink.bindToRandomPort("tcp://127.0.0.1"), false)) {
        assertThat(sink.recv()).containsExactly(1);
        sink.send(tagged(100, 1, TAG + "0102"));
        sink.sendMore("key");
        sink.send(tagged(106, 0, "0304"));

        assertThat(codes(source, 4)).containsExactly(1, 2, 3, 4);
        assertThat(Signals.summary(log).lostSamples()).isEqualTo(5);
        assertThat(source.read().count()).as("silence").isZero();
      }
    }
  }

  @Test
  void saysWhyItWaitsForZeroMqAndRecovers() throws IOException {
    try (ZContext context = new ZContext();
        Socket unused = new Socket()) {
      unused.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      ZMQ.Socket idle = context.createSocket(SocketType.PUB);
      ZContext first = new ZContext();
      ZMQ.Socket pushing = first.createSocket(SocketType.PUSH);
      int pushPort = pushing.bindToRandomPort("tcp://127.0.0.1");
      List<InputLog> logs = List.of(new InputLog(), new InputLog(), new InputLog());
      try (SampleSource absent = subscribe(unused.getLocalPort(), logs.get(0));
          SampleSource quiet = subscribe(idle.bindToRandomPort("tcp://127.0.0.1"), logs.get(1));
          SampleSource mismatched = subscribe(pushPort, logs.get(2))) {
        assertThat(firstWarning(absent, logs.get(0))).contains("nothing listens");
        assertThat(firstWarning(quiet, logs.get(1))).contains("connected, but no samples");
        assertThat(firstWarning(mismatched, logs.get(2))).contains("use zmq+pull://");

        first.close();
        ZMQ.Socket sink = context.createSocket(SocketType.XPUB);
        sink.setReceiveTimeOut(20_000);
        sink.bind("tcp://127.0.0.1:" + pushPort);
        assertThat(sink.recv()).containsExactly(1);
        sink.send(new byte[] {1, 2});
        assertThat(codes(mismatched, 2)).containsExactly(1, 2);
      }
    }
  }

  private static SampleSource subscribe(int port, InputLog log) throws IOException {
    return Sources.open(withRateHz(Input.of("zmq://:" + port).withFormat(CI8), 20e6), log);
  }

  private static String firstWarning(SampleSource source, InputLog log) throws IOException {
    while (Signals.summary(log).warnings().isEmpty()) {
      assertThat(source.read().count()).isZero();
    }
    return Signals.summary(log).warnings().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "soapy:, names no driver",
    "soapy:hackrf, names no driver",
    "'soapy:serial=1,driver= ', names no driver",
    "SOAPY://driver=playback, --frequency"
  })
  void asksForWhatAReceiverNeedsBeforeLoadingAnything(String location, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SoapyRequest.of(Input.of(location), 4e6))
        .withMessageContaining(cause);
  }

  @Test
  void saysHowToInstallSoapySdr() {
    assertThatIOException()
        .isThrownBy(() -> SoapyLibrary.load("NoSuchSoapySDR"))
        .withMessageContaining("apt install soapysdr-tools");
  }

  @Test
  void dropsAndCountsWhatTheReaderIsTooSlowFor() throws Exception {
    CountDownLatch sent = new CountDownLatch(1);
    SampleSocket torrent =
        new SampleSocket() {
          private int messages;

          @Override
          public Message receive() {
            return new Message(ByteBuffer.allocate(1 << 16), 0, false, ++messages > 600);
          }

          @Override
          public void close() {
            sent.countDown();
          }
        };
    long bytes = 0;
    try (LiveBytes live = LiveBytes.start(torrent, 2, log)) {
      sent.await();
      byte[] buffer = new byte[1 << 16];
      for (int received; (received = live.read(buffer, 0, buffer.length)) >= 0; ) {
        bytes += received;
      }
    }

    assertThat(bytes).isEqualTo(512L << 16);
    assertThat(Signals.summary(log).lostSamples()).isEqualTo(88L << 15);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"udp://127.0.0.1", "udp://127.0.0.1:99999", "zmq://", "ftp://127.0.0.1:1"})
  void refusesABadUrl(String url) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open(url, false))
        .withMessageContaining(url);
  }
}
