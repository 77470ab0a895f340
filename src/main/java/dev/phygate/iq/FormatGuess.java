package dev.phygate.iq;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tells a recording's sample type from its bytes, for when nothing decodes.
 *
 * <p>Radio samples are close to Gaussian, with a power that changes slowly. Read as the right type
 * they take fewer bits to describe by that model than read as any other, which looks like noise
 * over the type's whole range.
 */
public final class FormatGuess {
  private static final int MAX_BYTES = 1 << 18;
  private static final int BLOCK_BYTES = 512;

  /** Another type is named only if it takes less than this share of the given one's bits. */
  private static final double CLEARLY_FEWER = 0.98;

  /** What a value that fits the model badly costs beyond its own width. */
  private static final int OUTLIER_BITS = 4;

  private static final List<SampleFormat> CANDIDATES =
      Stream.of(
              "ci16_le", "cf32_le", "ci8", "cu8", "cf64_le", "ci32_le", "cu16_le", "cu32_le",
              "ci16_be", "cf32_be", "cf64_be", "ci32_be", "cu16_be", "cu32_be")
          .map(SampleFormat::parse)
          .toList();

  private FormatGuess() {}

  /** The type that fits clearly better than the one in use, if the input can be read again. */
  public static Optional<SampleFormat> betterThanGiven(Input input) throws IOException {
    if (!input.canReopen()) {
      return Optional.empty();
    }
    try (DecodedSource source = Sources.open(input.ignoringChecksum(), new InputLog())) {
      SampleFormat given = source.description().format();
      byte[] bytes = source.firstBytes(MAX_BYTES);
      double limit = CLEARLY_FEWER * bits(bytes, given);
      return CANDIDATES.stream()
          .min(Comparator.comparingDouble(format -> bits(bytes, format)))
          .filter(best -> CANDIDATES.contains(given) && bits(bytes, best) < limit);
    }
  }

  private static double bits(byte[] bytes, SampleFormat format) {
    byte[] silence = new byte[BLOCK_BYTES];
    int stride = format.bytesPerSample();
    double bits = 0;
    for (int at = 0; at + BLOCK_BYTES <= bytes.length; at += BLOCK_BYTES) {
      if (!Arrays.equals(bytes, at, at + BLOCK_BYTES, silence, 0, BLOCK_BYTES)) {
        bits += blockBits(format.decode(bytes, at, stride, BLOCK_BYTES / stride), format);
      }
    }
    return bits;
  }

  /** Sums -log2(density * spacing), for a Gaussian density with the block's own power. */
  private static double blockBits(float[] values, SampleFormat format) {
    double power = format.step() * format.step() / 4 + Double.MIN_NORMAL;
    for (float value : values) {
      power += (double) value * value / values.length;
    }
    double most = Byte.SIZE * format.bytesPerSample() / 2.0 + OUTLIER_BITS;
    double bits = 0;
    for (float value : values) {
      double nats =
          0.5 * Math.log(2 * Math.PI * power)
              + (double) value * value / (2 * power)
              - Math.log(spacing(value, format));
      // The decoder turns what is not a usable float into 0.
      boolean suspect = format.step() == 0 && Math.abs(value) < Float.MIN_NORMAL;
      bits += suspect ? most : Math.min(most, nats / Math.log(2));
    }
    return bits;
  }

  private static double spacing(float value, SampleFormat format) {
    return switch (format.component()) {
      case F32 -> Math.ulp(value);
      case F64 -> Math.ulp((double) value);
      default -> format.step();
    };
  }
}
