package dev.phygate.gateway;

/**
 * Which of a device's counters are spent: the highest one, and a bitmap of the 64 up to it so that
 * frames may arrive out of order. Anything older counts as spent. Only the highest is stored, so
 * after a restart the whole window does.
 */
final class ReplayWindow {
  private long highest;
  private long spent = -1L;

  ReplayWindow(long highest) {
    this.highest = highest;
  }

  long highest() {
    return highest;
  }

  boolean isFresh(long counter) {
    long age = highest - counter;
    return age < 0 || (age < Long.SIZE && (spent >>> age & 1) == 0);
  }

  void spend(long counter) {
    long step = counter - highest;
    if (step > 0) {
      spent = (step < Long.SIZE ? spent << step : 0) | 1;
      highest = counter;
    } else if (step > -Long.SIZE) {
      spent |= 1L << -step;
    }
  }
}
