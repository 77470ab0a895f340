package dev.phygate.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Damages a good input in the ways that trouble parsers. */
final class Mutator {
  private static final int MAX_RUN_BYTES = 60_000;
  private static final byte[] AWKWARD =
      "\0\1\177\200\375\376\377\"'[{.,=%-9e\n ".getBytes(ISO_8859_1);

  private Mutator() {}

  static byte[] mutate(List<byte[]> seeds, Random random) {
    byte[] bytes = seeds.get(random.nextInt(seeds.size()));
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int from = random.nextInt(bytes.length + 1);
      int to = Math.min(bytes.length, from + 1 + random.nextInt(1 + random.nextInt(8)));
      byte[] part = Arrays.copyOfRange(bytes, from, to);
      bytes =
          random.nextInt(16) == 0
              ? Arrays.copyOf(bytes, from)
              : Seeds.joined(
                  Arrays.copyOf(bytes, from),
                  replacement(part, random),
                  Arrays.copyOfRange(bytes, to, bytes.length));
    }
    return bytes;
  }

  private static byte[] replacement(byte[] part, Random random) {
    switch (random.nextInt(12)) {
      case 0 -> {
        return new byte[0];
      }
      case 1 -> {
        return Seeds.joined(part, part);
      }
      case 2 -> {
        // Long runs find deep recursion and quadratic work.
        int times = (MAX_RUN_BYTES >> random.nextInt(8)) / Math.max(1, part.length);
        return new String(part, ISO_8859_1).repeat(times).getBytes(ISO_8859_1);
      }
      case 3, 4 -> random.nextBytes(part);
      case 5, 6, 7, 8 -> Arrays.fill(part, AWKWARD[random.nextInt(AWKWARD.length)]);
      default -> {
        if (part.length > 0) {
          part[0] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        }
      }
    }
    return part;
  }
}
