package dev.phygate.link.radio;

/** Remembers which recent datagram counters have arrived. Older ones count as replays. */
final class ReplayWindow {
  static final int SIZE = 1024;

  /** Each slot holds the last counter that fell into it, so nothing needs clearing. */
  private final long[] seen = new long[SIZE];

  private long highest;

  boolean isFresh(long counter) {
    return counter > 0 && counter > highest - SIZE && seen[(int) (counter % SIZE)] != counter;
  }

  /** To be called only once the datagram has proved genuine. */
  void record(long counter) {
    seen[(int) (counter % SIZE)] = counter;
    highest = Math.max(highest, counter);
  }

  long highest() {
    return highest;
  }
}
