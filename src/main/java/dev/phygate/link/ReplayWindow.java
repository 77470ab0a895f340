package dev.phygate.link;

import java.util.Arrays;

/**
 * Which counters are spent: the highest, and a ring of bits for the ones just below it, so that
 * messages may arrive out of order. Anything older counts as spent. Not thread-safe.
 */
public final class ReplayWindow {
  private final long[] spent;
  private final int size;
  private long highest;

  /**
   * Starts with every counter up to {@code highest} spent.
   *
   * @param size a multiple of 64
   */
  public ReplayWindow(int size, long highest) {
    this.spent = new long[size / Long.SIZE];
    this.size = size;
    this.highest = highest;
    Arrays.fill(spent, -1L);
  }

  public long highest() {
    return highest;
  }

  public boolean isFresh(long counter) {
    return counter > highest
        || (counter > 0 && counter > highest - size && (spent[word(counter)] >>> counter & 1) == 0);
  }

  /** To be called only for a message that has proved genuine. */
  public void spend(long counter) {
    if (!isFresh(counter)) {
      return;
    }
    for (long skipped = Math.max(highest + 1, counter - size);
        counter > highest && skipped < counter;
        skipped++) {
      spent[word(skipped)] &= ~(1L << skipped);
    }
    spent[word(counter)] |= 1L << counter;
    highest = Math.max(highest, counter);
  }

  private int word(long counter) {
    return (int) (counter % size / Long.SIZE);
  }
}
