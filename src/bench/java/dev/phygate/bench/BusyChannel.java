package dev.phygate.bench;

import dev.phygate.dsp.Samples;
import dev.phygate.gateway.site.Site;
import dev.phygate.iq.Signals;
import dev.phygate.phy.Radio;
import dev.phygate.phy.ieee80211.Fcs;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.sim.air.Air;
import dev.phygate.testing.GatewayProcess;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A simulated Wi-Fi channel that other people keep 80% busy, piped at 20 MS/s to a live radio head
 * in a process of its own. Each of our frames is followed by 10 ms of their traffic.
 *
 * <p>They send encrypted frames at 24 to 65 Mb/s, each with its acknowledgement. The head hears
 * them at 5 to 30 dB, so many are too weak to decode. One in ten is noise, which stands for the
 * standards that phygate cannot read.
 */
final class BusyChannel implements PipelineLoad.Route, AutoCloseable {
  static final int OURS_PER_SECOND = 100;

  private static final double RATE_HZ = OfdmPhy.WIFI.sampleRateHz();
  private static final int TURN_SAMPLES = (int) (RATE_HZ / OURS_PER_SECOND);
  private static final String FORMAT = "ci16_le";
  private static final int BYTES_PER_SAMPLE = 4;
  private static final int DIFFERENT_TURNS = 50;
  private static final double BUSY_SHARE = 0.8;

  /** Room for one of our frames and a pause on each side. */
  private static final int OUR_SLOT_SAMPLES = 4000;

  /** The 16 microseconds before an acknowledgement. */
  private static final int SHORT_GAP_SAMPLES = 320;

  private static final int PROTECTED_DATA = 0x0841;
  private static final int ACKNOWLEDGEMENT = 0xd400;
  private static final List<String> MODES =
      List.of("legacy-24", "legacy-54", "ht-mcs3", "ht-mcs4", "ht-mcs5", "ht-mcs6", "ht-mcs7");

  private final List<byte[]> turns = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final Process head;
  private final OutputStream pipe;
  private long busySamples;
  private int next;

  BusyChannel(Site site) throws IOException {
    while (turns.size() < DIFFERENT_TURNS) {
      turns.add(Signals.encode(turn(), FORMAT));
    }
    List<String> command = GatewayProcess.command("radio");
    command.addAll(List.of("run", "-", "--live", "--format", FORMAT, "--rate", "20e6"));
    command.addAll(List.of("--site", site.folder().toString()));
    head =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    pipe = head.getOutputStream();
  }

  /** One turn of other people's traffic, which starts with a quiet slot. */
  private float[] turn() {
    FloatBuffer turn = FloatBuffer.allocate(2 * TURN_SAMPLES);
    turn.put(quiet(OUR_SLOT_SAMPLES));
    for (int busy = 0; ; ) {
      Samples frame = random.nextInt(10) == 0 ? unreadable() : data();
      Samples answer = transmit(ACKNOWLEDGEMENT, 10, "legacy-24");
      busy += frame.count() + answer.count();
      List<float[]> exchange =
          List.of(heard(frame), quiet(SHORT_GAP_SAMPLES - 2 * Air.MARGIN_SAMPLES), heard(answer));
      if (exchange.stream().mapToInt(part -> part.length).sum() > turn.remaining()) {
        return turn.put(quiet(turn.remaining() / 2)).array();
      }
      exchange.forEach(turn::put);
      busySamples += frame.count() + answer.count();
      // The end of a turn is quiet, so the rest of it must be a little busier than the whole.
      int due = (int) (busy / (BUSY_SHARE + 0.01)) - turn.position() / 2;
      turn.put(quiet(Math.min(turn.remaining() / 2, Math.max(SHORT_GAP_SAMPLES, due))));
    }
  }

  private Samples data() {
    int bytes = random.nextInt(3) == 0 ? 100 : 1500;
    return transmit(PROTECTED_DATA, bytes, MODES.get(random.nextInt(MODES.size())));
  }

  private Samples transmit(int control, int bytes, String mode) {
    byte[] frame = new byte[bytes];
    random.nextBytes(frame);
    frame[0] = (byte) (control >> 8);
    frame[1] = (byte) control;
    return OfdmPhy.WIFI.transmit(Fcs.append(frame), OfdmPhy.WIFI.mode(mode));
  }

  private Samples unreadable() {
    return new Samples(Signals.noise(6000, Math.sqrt(0.5), random.nextInt()));
  }

  private float[] heard(Samples waveform) {
    Air air = BenchSite.SCENE.air();
    float gain = (float) Math.pow(10, (random.nextDouble(5, 30) - air.snrDb()) / 20);
    float[] iq = waveform.iq().clone();
    for (int i = 0; i < iq.length; i++) {
      iq[i] *= gain;
    }
    Radio radio = BenchSite.SCENE.population().draw(random);
    return air.hear(radio, new Samples(iq), RATE_HZ, random).iq();
  }

  private float[] quiet(int samples) {
    return Arrays.copyOf(heard(new Samples(new float[2 * samples + 2])), 2 * samples);
  }

  @Override
  public PipelineLoad.Sending prepare(Samples ours) {
    byte[] frame = Signals.encode(ours.iq(), FORMAT);
    int from = (OUR_SLOT_SAMPLES - ours.count()) / 2 * BYTES_PER_SAMPLE;
    return () -> {
      byte[] turn = turns.get(next++ % turns.size());
      pipe.write(turn, 0, from);
      pipe.write(frame);
      pipe.write(turn, from + frame.length, turn.length - from - frame.length);
      pipe.flush();
    };
  }

  /** The share of the time in which other people are sending. */
  double busyShare() {
    return (double) busySamples / TURN_SAMPLES / turns.size();
  }

  Duration headCpu() {
    return head.info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() {
    head.destroyForcibly().onExit().join();
  }
}
