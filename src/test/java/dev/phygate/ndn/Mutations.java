package dev.phygate.ndn;

import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Bytes that are nearly a good sample, and so reach deep into a parser. */
public final class Mutations {
  private static final int[] AWKWARD = {0, 1, 0x7f, 0x80, 0xfc, 0xfd, 0xfe, 0xff};

  private Mutations() {}

  public static Arbitrary<byte[]> of(byte[]... samples) {
    Arbitrary<byte[]> mutated =
        Arbitraries.randomValue(
            random -> {
              byte[] bytes = samples[random.nextInt(samples.length)].clone();
              for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int value =
                    random.nextBoolean()
                        ? AWKWARD[random.nextInt(AWKWARD.length)]
                        : random.nextInt();
                bytes[random.nextInt(bytes.length)] = (byte) value;
              }
              int length = random.nextInt(8) == 0 ? random.nextInt(bytes.length + 4) : bytes.length;
              return Arrays.copyOf(bytes, length);
            });
    return Arbitraries.oneOf(
        mutated, mutated, Arbitraries.bytes().array(byte[].class).ofMaxSize(64));
  }
}
