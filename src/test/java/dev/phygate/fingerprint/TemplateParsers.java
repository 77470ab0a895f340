package dev.phygate.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.fuzz.Parser;
import dev.phygate.fuzz.Scratch;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** Fuzz targets for what the store keeps of radios and of radio heads. */
public final class TemplateParsers {
  private static final Features FRAME = Frames.exactly(Frames.TYPICAL);
  private static final Template TEMPLATE =
      new Template(
          Arrays.stream(Frames.TYPICAL)
              .mapToObj(value -> new Template.Axis((float) value, (float) value, 1e-4f, 0, 0))
              .toList(),
          6,
          1);

  private TemplateParsers() {}

  public static List<Parser> all(Scratch scratch) {
    return List.of(
        Parser.of(
                "template",
                bytes -> use(Frames.DEFAULT, Template.fromBytes(bytes)),
                TEMPLATE.toBytes())
            .refusingWith(IllegalArgumentException.class),
        Parser.of(
                "calibration",
                bytes ->
                    assertThat(ReceiverCalibration.fromBytes(bytes).toBytes()).isEqualTo(bytes),
                ReceiverCalibration.NONE.toBytes())
            .refusingWith(IllegalArgumentException.class));
  }

  /** Settings that were accepted must be fit to judge with. */
  public static void useSettings(FingerprintSettings settings) {
    use(new Authenticator(settings), TEMPLATE);
  }

  private static void use(Authenticator authenticator, Template template) {
    try {
      Judgement judgement = authenticator.judge(template, FRAME);
      authenticator.learn(
          new Sighting(template, FRAME), judgement, Instant.ofEpochSecond(1L << 31));
      authenticator.bin(template);
      authenticator.separate(template, TEMPLATE);
    } catch (IllegalArgumentException e) {
      throw new AssertionError("accepted, and then unusable", e);
    }
  }
}
