package dev.phygate.cli.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.dsp.Samples;
import dev.phygate.gateway.ingest.RadioFace;
import dev.phygate.iq.sigmf.SigmfWriter;
import dev.phygate.link.Addresses;
import dev.phygate.link.Transports;
import dev.phygate.link.radio.Capture;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.ReceiverReport;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Phy;
import dev.phygate.phy.Radio;
import dev.phygate.phy.Receiver;
import dev.phygate.phy.ieee80211.DataFrames;
import dev.phygate.phy.registry.Phys;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import dev.phygate.radio.ReceiverMeter;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.Run;
import dev.phygate.testing.Spectrum;
import dev.phygate.testing.TestSite;
import dev.phygate.testing.Waveforms;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadioRunCommandTest {
  private static final int SAMPLES = 400_000;

  @TempDir Path folder;

  /** Frames close enough together to make one run of activity, too long for a single capture. */
  private List<byte[]> record(Phy phy, Path file) throws IOException {
    Random random = new Random(1);
    Air air = new Air(Multipath.FLAT, 25, FrontEnd.TYPICAL);
    List<byte[]> psdus = new ArrayList<>();
    try (SigmfWriter writer = SigmfWriter.create(file, phy.sampleRateHz(), "test")) {
      for (int written = 0; written < SAMPLES; ) {
        byte[] psdu =
            DataFrames.direct(MacAddress.parse("02:00:00:00:00:01"), psdus.size(), new byte[400]);
        Samples heard = air.hear(Radio.IDEAL, psdu, phy.defaultMode(), random);
        writer.write(heard);
        written += heard.count();
        psdus.add(psdu);
      }
    }
    return psdus;
  }

  private final List<Capture> captures = new CopyOnWriteArrayList<>();
  private final EventLoopGroup group = Transports.newGroup(1, "test");
  private RadioFace face;

  @BeforeEach
  void listen() throws IOException {
    byte[] key = new byte[HeadCredentials.KEY_BYTES];
    face =
        RadioFace.start(
            group,
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            new FakeClock(),
            head -> Optional.of(key),
            (reason, head, from) -> {},
            (capture, completion) -> {
              captures.add(capture);
              completion.finish(true);
              return true;
            });
    new HeadCredentials("roof", key, Addresses.format(face.address()))
        .write(folder.resolve("roof.toml"));
  }

  @AfterEach
  void stop() {
    face.close();
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private Run run(String... options) {
    Stream<Object> command =
        Stream.of(
            "radio", "run", folder.resolve("air"), "--credentials", folder.resolve("roof.toml"));
    return Run.phygate(Stream.concat(command, Stream.of(options)).toArray());
  }

  private void awaitState(HeadStatus.State state) throws Exception {
    TestSite.eventually(
        "the head is " + state,
        () -> face.heads().stream().map(HeadStatus::state).toList().equals(List.of(state)));
  }

  @Test
  void oneHeadServesSeveralChannelsAndPhys() throws Exception {
    byte[] psdu = Waveforms.mpdu(100, new Random(2));
    new Spectrum(40e6)
        .add(Radio.IDEAL, Phys.DEFAULT.defaultMode(), psdu, 5190e6, -10e6)
        .add(Radio.IDEAL, Phys.named("ofdm512").defaultMode(), psdu, 5190e6, 10e6)
        .save(folder.resolve("air"));

    Run run = run("--carrier", "5180M", "--carrier", "5200M:ofdm512");

    assertThat(run.err()).isEmpty();
    assertThat(captures)
        .allMatch(capture -> capture.burst().mixed())
        .allMatch(
            capture ->
                Phys.named(capture.phy()).newReceiver().receive(capture.burst()).get(0).crcOk())
        .extracting(capture -> capture.phy() + " " + capture.tuning().carrierHz())
        .containsExactlyInAnyOrder("wifi 5.18E9", "ofdm512 5.2E9");
    awaitState(HeadStatus.State.FINISHED);
  }

  /** Nothing here feeds the meter, as nothing does while a read blocks. */
  @Test
  void aHeadWithSeveralSessionsReportsAStallAsOne() throws Exception {
    HeadCredentials roof = HeadCredentials.read(folder.resolve("roof.toml"));
    ReceiverMeter meter =
        new ReceiverMeter(true, System.nanoTime() - ReceiverReport.STALL.toNanos());
    try (RadioHead first = RadioHead.connect(roof, face.address(), "wifi", Delivery.LIVE);
        RadioHead second = RadioHead.connect(roof, face.address(), "ofdm512", Delivery.LIVE)) {
      first.reportFrom(meter);
      second.reportFrom(meter);

      awaitState(HeadStatus.State.STALLED);
    }
    awaitState(HeadStatus.State.VANISHED);
  }

  @Test
  void saysWhenNothingThatItSentDecoded() throws Exception {
    new Spectrum(20e6)
        .add(Radio.IDEAL, Phys.DEFAULT.defaultMode(), Waveforms.mpdu(100, new Random(3)), 0, 0)
        .save(folder.resolve("air"));

    Run run = run("--rate", "25e6", "--live");

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("nothing that was sent decoded", "try --rate 20e6");
    awaitState(HeadStatus.State.VANISHED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wifi", "ofdm512"})
  void theGatewayGetsEveryFrameExactlyOnce(String phyName) throws IOException {
    Phy phy = Phys.named(phyName);
    List<byte[]> sent = record(phy, folder.resolve("air"));

    Run run = run("--phy", phyName, "--json");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json().get(0).get("captures").asInt()).isEqualTo(captures.size());
    assertThat(captures).allMatch(capture -> capture.phy().equals(phyName));
    assertThat(captures.stream().mapToInt(capture -> capture.sampleCount()).sum())
        .as("captures overlap")
        .isGreaterThan(SAMPLES + 100_000);
    Receiver receiver = phy.newReceiver();
    assertThat(
            captures.stream()
                .flatMap(capture -> receiver.receive(capture.burst()).stream())
                .map(Frame::psdu))
        .containsExactlyElementsOf(sent);
  }

  @Test
  void takesASiteOrCredentialsButNotBoth() {
    Run run = Run.phygate("radio", "run", "air", "--site", folder, "--credentials", "roof.toml");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--credentials takes the place of --site").hasLineCount(1);
  }

  @Test
  void namesAHeadThatTheSiteDoesNotHave() {
    Path site = folder.resolve("site");
    Run.phygate("init", "--site", site, "--prefix", "/building", "--port", "0");

    Run run = Run.phygate("radio", "run", "air", "--site", site, "--radio", "roof");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("roof.toml: no such radio head").hasLineCount(1);
  }
}
