package dev.phygate.phy.ofdm.coding;

/**
 * Fano's decoder, the cheap path before {@link Viterbi}. It follows one path and backs up only when
 * that path's score falls, so a clean frame costs one step a bit. It gives up on noisy frames and
 * is sometimes wrong, so its answer counts only if the frame's checksum holds.
 */
public final class SequentialDecoder {
  /** What a path earns for each step, against the soft values that it contradicts. */
  private static final float STEP_REWARD = 1;

  private static final float THRESHOLD_STEP = 6;

  /** Past this many moves for each bit, Viterbi's decoder would be faster. */
  private static final int MAX_MOVES_PER_BIT = 3;

  private float[] scores = new float[0];
  private int[] registers = new int[0];
  private boolean[] triedBoth = new boolean[0];

  /** Decodes {@code count} bits, tail included, and says whether it reached the end. */
  public boolean decode(float[] soft, int count, byte[] bits) {
    return decode(soft, count, count - ConvolutionalCode.TAIL_BITS, bits);
  }

  /** The same for the first bits of a longer field. The last few of them may be wrong. */
  public boolean decodeStart(float[] soft, int count, byte[] bits) {
    return decode(soft, count, count, bits);
  }

  private boolean decode(float[] soft, int count, int tail, byte[] bits) {
    if (scores.length <= count) {
      scores = new float[count + 1];
      registers = new int[count + 1];
      triedBoth = new boolean[count + 1];
    }
    int depth = 0;
    int register = 0;
    float score = 0;
    float threshold = 0;
    boolean second = false;
    for (int moves = MAX_MOVES_PER_BIT * count; moves > 0; moves--) {
      int clean =
          second
              ? 0
              : followCleanBits(soft, bits, depth, Math.min(tail, count - 1), register, score);
      if (clean > 0) {
        depth += clean;
        moves -= clean;
        register = (registers[depth - 1] << 1) | bits[depth - 1];
        boolean isNewGround = score < threshold + THRESHOLD_STEP;
        score += clean * STEP_REWARD;
        if (isNewGround) {
          threshold += THRESHOLD_STEP * (int) ((score - threshold) / THRESHOLD_STEP);
        }
      }
      float forZero = cost(soft, depth, register << 1);
      float forOne = cost(soft, depth, (register << 1) | 1);
      int bit = depth < tail && (forOne < forZero) != second ? 1 : 0;
      float ahead = score + STEP_REWARD - (bit == 1 ? forOne : forZero);
      if (ahead >= threshold) {
        if (score < threshold + THRESHOLD_STEP && ahead >= threshold + THRESHOLD_STEP) {
          threshold += THRESHOLD_STEP;
        }
        scores[depth] = score;
        registers[depth] = register;
        triedBoth[depth] = second || depth >= tail;
        bits[depth] = (byte) bit;
        register = (register << 1) | bit;
        score = ahead;
        second = false;
        if (++depth == count) {
          return true;
        }
        continue;
      }
      // Back up to a node with an untried branch, or lower the threshold if none is in reach.
      second = false;
      while (!second && depth > 0 && scores[depth - 1] >= threshold) {
        depth--;
        score = scores[depth];
        register = registers[depth];
        second = !triedBoth[depth];
      }
      if (!second) {
        threshold -= THRESHOLD_STEP;
      }
    }
    return false;
  }

  /**
   * Steps ahead for as long as no soft value is contradicted, and returns how many steps it took.
   */
  private int followCleanBits(
      float[] soft, byte[] bits, int from, int to, int firstRegister, float firstScore) {
    int register = firstRegister;
    float score = firstScore;
    int depth = from;
    for (; depth < to; depth++) {
      int bit = ConvolutionalCode.bitThatExplains(register, soft[2 * depth], soft[2 * depth + 1]);
      if (bit < 0) {
        break;
      }
      scores[depth] = score;
      registers[depth] = register;
      triedBoth[depth] = false;
      bits[depth] = (byte) bit;
      register = (register << 1) | bit;
      score += STEP_REWARD;
    }
    return depth - from;
  }

  /** The sum of the soft values that a branch contradicts. */
  private static float cost(float[] soft, int step, int register) {
    int pair = ConvolutionalCode.output(register);
    float first = soft[2 * step] * (1 - 2 * (pair & 1));
    float second = soft[2 * step + 1] * (1 - (pair & 2));
    // Half of x + |x| is max(0, x), which is many times slower.
    return ((first + Math.abs(first)) + (second + Math.abs(second))) / 2;
  }
}
