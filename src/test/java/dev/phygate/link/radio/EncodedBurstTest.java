package dev.phygate.link.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.phygate.dsp.Samples;
import dev.phygate.fingerprint.Tuning;
import dev.phygate.iq.burst.Burst;
import dev.phygate.link.radio.Messages.Piece;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class EncodedBurstTest {
  private static ByteString encode(float... iq) {
    return EncodedBurst.of(new Burst(0, new Samples(iq))).pieceAt(0);
  }

  private static Burst decode(ByteString bytes) throws IOException {
    return Capture.parse("roof", "wifi", bytes.toByteArray()).burst();
  }

  private static Piece piece(long sequence, ByteString data, boolean last) {
    return Piece.newBuilder().setSequence(sequence).setData(data).setLast(last).build();
  }

  @Test
  void keepsAConvertersValuesExactlyUpToItsRails() throws IOException {
    float[][] recordings = {
      {-1, 32767 / 32768f, 1 / 32768f, 0}, {-127.5f / 128, 127.5f / 128}, {1, -1}, {0, -0f + 0f}
    };
    for (float[] iq : recordings) {
      assertThat(decode(encode(iq)).samples().iq()).isEqualTo(iq);
    }
  }

  @Test
  void keepsWhichFramesABurstOwns() throws IOException {
    Burst burst =
        decode(EncodedBurst.of(new Burst(9, new Samples(new float[20]), 2, 7)).pieceAt(0));

    assertThat(burst)
        .extracting(Burst::start, Burst::ownedFrom, Burst::ownedTo)
        .containsExactly(9L, 2, 7);
  }

  @Property(seed = "1", tries = 300)
  void errsByLessThanOnePartIn30000OfThePeak(
      @ForAll long seed, @ForAll @IntRange(min = -60, max = 60) int scale) throws IOException {
    Random random = new Random(seed);
    float peak =
        Math.scalb(random.nextBoolean() ? Math.nextDown(1f) : 1 + random.nextFloat(), scale);
    float[] iq = {random.nextBoolean() ? peak : -peak, peak * random.nextFloat(-1, 1)};

    assertThat(decode(encode(iq)).samples().iq()).containsExactly(iq, within(peak / 30_000));
  }

  @Test
  void aCaptureDoesNotKeepAMessageThatIsMostlyUnknownFields() throws IOException {
    ByteString field = Messages.Hello.newBuilder().setPhy("x".repeat(2000)).build().toByteString();
    byte[] bytes = encode(0.5f, 0.25f).concat(field).toByteArray();

    Capture capture = Capture.parse("roof", "wifi", bytes);
    Arrays.fill(bytes, (byte) 0);

    assertThat(capture.burst().samples().iq()).containsExactly(0.5f, 0.25f);
  }

  @Test
  void refusesWhatItCannotCarry() {
    assertThatIllegalArgumentException().isThrownBy(() -> encode(Float.NaN, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> encode(0, Float.NEGATIVE_INFINITY));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new float[2 * Burst.MAX_SAMPLES + 2]));
  }

  @Property(seed = "2", tries = 2000)
  void decodesAnyBytesToFiniteSamplesOrRefusesThem(@ForAll long seed) {
    Random random = new Random(seed);
    Burst valid = new Burst(300, new Samples(new float[] {8, 2, -3, 4, 1, 1}), 1, 2);
    byte[] bytes = EncodedBurst.of(valid).pieceAt(0).toByteArray();
    for (int i = random.nextInt(4); i > 0; i--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    try {
      for (float value : Capture.parse("roof", "wifi", bytes).burst().samples().iq()) {
        assertThat(value).isFinite();
      }
    } catch (IOException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  @Test
  void reassemblyBoundsItsWindowAndACapturesLengthAndThenGoesOn() throws IOException {
    Reassembly reassembly = new Reassembly();
    ByteString full = ByteString.copyFrom(new byte[Wire.PIECE_BYTES]);
    assertThat(reassembly.add(piece(Wire.WINDOW_PIECES + 1, full, false))).isFalse();
    assertThat(reassembly.add(piece(-1, full, false))).isFalse();
    for (int sequence = 1; sequence < 1000; sequence++) {
      assertThat(reassembly.add(piece(sequence, full, false))).isTrue();
      assertThat(reassembly.next()).isNull();
    }
    reassembly.add(piece(1000, full, true));
    reassembly.add(piece(1001, encode(0.5f, 0), true));

    assertThatIOException().isThrownBy(reassembly::next).withMessageContaining("too long");
    assertThat(decode(ByteString.copyFrom(reassembly.next())).samples().iq())
        .containsExactly(0.5f, 0);
  }

  private static ByteString tuned(Tuning tuning) {
    return EncodedBurst.of(new Burst(0, new Samples(new float[2]), 0, 1, tuning, true)).pieceAt(0);
  }

  @Test
  void carriesItsTuningUnlessThatIsNoFrequency() throws IOException {
    Burst carried = decode(tuned(new Tuning(2437e6, -10e3)));

    assertThat(carried.tuning()).isEqualTo(new Tuning(2437e6, -10e3));
    assertThat(carried.mixed()).isTrue();
    for (Tuning wrong :
        List.of(new Tuning(-1, 0), new Tuning(Double.NaN, 0), new Tuning(0, 1e300))) {
      assertThatThrownBy(() -> decode(tuned(wrong))).isInstanceOf(IOException.class);
    }
  }
}
