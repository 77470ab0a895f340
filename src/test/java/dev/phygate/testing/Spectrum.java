package dev.phygate.testing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.dsp.PolyphaseFilter;
import dev.phygate.dsp.Samples;
import dev.phygate.iq.Signals;
import dev.phygate.phy.Mode;
import dev.phygate.phy.Radio;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Writes what a receiver with an image and DC records of senders on several channels. */
public final class Spectrum {
  private static final int GAP_SAMPLES = 500;
  private static final Air AIR = new Air(Multipath.FLAT, 35, FrontEnd.TYPICAL);

  private final double rateHz;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Stretch> stretches = new ArrayList<>();

  private record Stretch(double statedHz, Samples samples) {}

  public Spectrum(double rateHz) {
    this.rateHz = rateHz;
  }

  /** Adds one frame, on a carrier that lies {@code aboveCentreHz} from the receiver's frequency. */
  public Spectrum add(Radio radio, Mode mode, byte[] psdu, double statedHz, double aboveCentreHz) {
    Samples gap = new Samples(new float[2 * GAP_SAMPLES]);
    Samples sent = new Samples(radio.modulate(mode.phy().transmit(psdu, mode)));
    Samples wide =
        new PolyphaseFilter(Math.round(mode.phy().sampleRateHz()), Math.round(rateHz))
            .filter(Waveforms.joined(gap, sent, gap));
    Samples placed = Waveforms.shifted(wide, (aboveCentreHz + radio.cfoHz()) * 20e6 / rateHz);
    stretches.add(new Stretch(statedHz, AIR.hear(Radio.IDEAL, placed, rateHz, random)));
    return this;
  }

  /** Saves a SigMF recording. A stated frequency of 0 is left out. */
  public Path save(Path stem) throws IOException {
    ObjectNode metadata = JsonNodeFactory.instance.objectNode();
    metadata.putObject("global").put("core:datatype", "cf32_le").put("core:sample_rate", rateHz);
    ArrayNode captures = metadata.putArray("captures");
    try (OutputStream data = Files.newOutputStream(Path.of(stem + ".sigmf-data"))) {
      long start = 0;
      double tunedHz = 0;
      for (Stretch stretch : stretches) {
        if (stretch.statedHz() != 0 && stretch.statedHz() != tunedHz) {
          tunedHz = stretch.statedHz();
          captures.addObject().put("core:sample_start", start).put("core:frequency", tunedHz);
        }
        data.write(Signals.encode(stretch.samples().iq(), "cf32_le"));
        start += stretch.samples().count();
      }
    }
    return Files.writeString(Path.of(stem + ".sigmf-meta"), metadata.toString());
  }
}
