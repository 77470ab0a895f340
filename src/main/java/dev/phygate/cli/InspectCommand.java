package dev.phygate.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.FeatureEstimator;
import dev.phygate.fingerprint.Features;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.MacFrame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "List a recording's frames and their fingerprints.",
    footer = {
      "  phygate inspect lobby.sigmf-meta",
      "  phygate inspect lobby.bin --format ci16_le --rate 20e6 --json"
    })
final class InspectCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = RecordingOptions.FILE_HELP)
  private String file;

  @Mixin private RecordingOptions recording;
  @Mixin private Output output;

  private final FeatureEstimator estimator = new FeatureEstimator();
  private boolean headed;

  @Override
  public Integer call() throws IOException {
    output.note(FrameScan.run(recording, file, output, this::show).requireFrames().summary());
    return 0;
  }

  private void show(Frame frame) {
    if (!headed) {
      output.text(
          row("START", "MODE", "BYTES", "TRANSMITTER", "SNR dB", "CFO Hz", "IMAGE", "+-", ""));
      headed = true;
    }
    Features features = estimator.estimate(frame);
    Optional<String> transmitter =
        MacFrame.parse(frame.psdu())
            .filter(parsed -> frame.crcOk())
            .flatMap(MacFrame::transmitter)
            .map(MacAddress::toString);
    if (output.isJson()) {
      output.json(json(frame, transmitter, features));
    } else {
      output.text(text(frame, transmitter.orElse("-"), features));
    }
    // A live stream never ends, so stop when whoever reads the listing has gone.
    if (output.out().checkError()) {
      throw new UncheckedIOException(new IOException("standard output is closed"));
    }
  }

  private static String text(Frame frame, String transmitter, Features features) {
    int bytes = frame.psdu().length;
    if (!features.isMeasured(Feature.IMAGE_RE)) {
      String remark = frame.crcOk() ? "not measurable" : "bad FCS";
      return row(frame.start(), frame.mode(), bytes, transmitter, "-", "-", "-", "-", remark);
    }
    return row(
        frame.start(),
        frame.mode(),
        bytes,
        transmitter,
        String.format(Locale.ROOT, "%.1f", features.snrDb()),
        String.format(Locale.ROOT, "%.0f", features.value(Feature.CFO_HZ)),
        String.format(
            Locale.ROOT,
            "%+.5f%+.5fj",
            features.value(Feature.IMAGE_RE),
            features.value(Feature.IMAGE_IM)),
        String.format(Locale.ROOT, "%.5f", features.deviation(Feature.IMAGE_RE)),
        features.clipping() > 0
            ? String.format(Locale.ROOT, "%.1f%% clipped", 100 * features.clipping())
            : "");
  }

  private static ObjectNode json(Frame frame, Optional<String> transmitter, Features features) {
    ObjectNode object =
        Output.object()
            .put("start", frame.start())
            .put("mode", frame.mode().name())
            .put("length", frame.psdu().length)
            .put("crc_ok", frame.crcOk())
            .put("crc32", HexFormat.of().toHexDigits(frame.crc32()))
            .put("transmitter", transmitter.orElse(""));
    boolean image = features.isMeasured(Feature.IMAGE_RE);
    put(object, "snr_db", image, features.snrDb(), 1);
    put(object, "clipping", image, features.clipping(), 4);
    boolean offset = features.isMeasured(Feature.CFO_HZ);
    put(object, "cfo_hz", offset, features.value(Feature.CFO_HZ), 1);
    put(object, "cfo_deviation_hz", offset, features.deviation(Feature.CFO_HZ), 1);
    put(object, "image_re", image, features.value(Feature.IMAGE_RE), 6);
    put(object, "image_im", image, features.value(Feature.IMAGE_IM), 6);
    put(object, "image_deviation", image, features.deviation(Feature.IMAGE_RE), 6);
    put(object, "theta_rad", image, features.theta(), 6);
    put(object, "alpha", image, features.alpha(), 6);
    put(object, "a", image, features.a(), 6);
    boolean leakage = features.isMeasured(Feature.LEAKAGE_RE);
    put(object, "leakage_re", leakage, features.value(Feature.LEAKAGE_RE), 6);
    put(object, "leakage_im", leakage, features.value(Feature.LEAKAGE_IM), 6);
    put(object, "leakage_deviation", leakage, features.deviation(Feature.LEAKAGE_RE), 6);
    put(object, "receiver_image_re", image, features.receiverImage().getReal(), 6);
    put(object, "receiver_image_im", image, features.receiverImage().getImaginary(), 6);
    put(object, "receiver_image_deviation", image, features.receiverImageDeviation(), 6);
    return object;
  }

  private static void put(ObjectNode object, String key, boolean known, double value, int places) {
    if (known) {
      object.put(
          key, BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN).doubleValue());
    } else {
      object.putNull(key);
    }
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%10s  %-11s %5s  %-17s  %6s  %8s  %-17s  %7s  %s", cells)
        .stripTrailing();
  }
}
