package dev.phygate.iq;

import static dev.phygate.iq.Inputs.withRateHz;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.iq.live.LiveInputTest;
import dev.phygate.iq.live.TagHeader;
import dev.phygate.iq.sigmf.SigmfDataset;
import dev.phygate.iq.sigmf.SigmfMetadata;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Each parser, given a damaged valid input, gives a sound value or its documented exception. */
class ParserPropertiesTest {
  static final String METADATA =
      """
      {"global": {"core:datatype": "ci16_le", "core:sample_rate": 2e7, "core:num_channels": 2,
        "core:offset": 10, "core:trailing_bytes": 4, "core:extensions": [{"optional": true}]},
       "captures": [{"core:sample_start": 10, "core:header_bytes": 3},
                    {"core:sample_start": 14, "core:global_index": 99}], "annotations": []}""";

  private static byte[] damaged(byte[] valid, long seed, String likely) {
    Random random = new Random(seed);
    int length = random.nextInt(8) == 0 ? random.nextInt(valid.length) : valid.length;
    byte[] bytes = Arrays.copyOf(valid, length);
    for (int i = random.nextInt(4); i > 0 && length > 0; i--) {
      int value =
          random.nextBoolean() ? random.nextInt() : likely.charAt(random.nextInt(likely.length()));
      bytes[random.nextInt(length)] = (byte) value;
    }
    return bytes;
  }

  @Property(seed = "1", tries = 2000)
  void sigmf(@ForAll long seed) {
    byte[] bytes = damaged(METADATA.getBytes(UTF_8), seed, "09e-.\"[]{} ");
    try {
      SigmfMetadata metadata = SigmfMetadata.read(new ByteArrayInputStream(bytes), "meta");
      Input input = withRateHz(Input.of("meta"), 20e6);
      ByteArrayInputStream data = new ByteArrayInputStream(new byte[100]);
      assertThat(Signals.readAll(SigmfDataset.open(data, 100, metadata, input, new InputLog())))
          .hasSizeBetween(2, 100);
    } catch (IOException e) {
      assertThat(e).hasMessageStartingWith("meta");
    }
  }

  @Property(seed = "2", tries = 2000)
  void wav(@ForAll long seed) {
    byte[] bytes =
        damaged(WavAndRawTest.wav(1, 2, 20_000_000, 16, 4, "004000e0"), seed, "\0\1\377");
    try {
      WavHeader header = WavHeader.read(new ByteArrayInputStream(bytes), bytes.length, "wav");
      assertThat(header.dataBytes()).isBetween(0L, (long) bytes.length);
      assertThat(header.channelPairs()).isPositive();
    } catch (IOException e) {
      assertThat(e).hasMessageStartingWith("wav");
    }
  }

  @Property(seed = "3", tries = 2000)
  void tagHeader(@ForAll long seed) {
    byte[] valid = LiveInputTest.tagged(5, 2, LiveInputTest.TAG + LiveInputTest.TAG + "0102");
    ByteBuffer message = ByteBuffer.wrap(damaged(valid, seed, "\2\7\10\12\14\377"));
    try {
      TagHeader.skip(message);
      assertThat(message.position()).isGreaterThanOrEqualTo(19);
    } catch (IOException e) {
      assertThat(e).hasMessageStartingWith("a tag");
    }
  }
}
