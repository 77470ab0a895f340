package dev.phygate.fingerprint;

/**
 * The offsets y of the scalar tests, gathered from one or more packets and kept as sums.
 *
 * @param count how many samples the sums stand for
 */
record SamplePool(int count, double sum, double sumOfSquares) {
  static final SamplePool EMPTY = new SamplePool(0, 0, 0);

  static SamplePool of(Features frame, double registeredA) {
    double sum = 0;
    double sumOfSquares = 0;
    int count = 0;
    for (double sample : frame.aSamples()) {
      sum += sample - registeredA;
      sumOfSquares += (sample - registeredA) * (sample - registeredA);
      count++;
    }
    return new SamplePool(count, sum, sumOfSquares);
  }

  /** These samples, with no more weight of {@code earlier} ones than makes up {@code wanted}. */
  SamplePool toppedUp(SamplePool earlier, int wanted) {
    int taken = Math.min(earlier.count, wanted - count);
    if (taken <= 0) {
      return this;
    }
    double part = (double) taken / earlier.count;
    return new SamplePool(
        count + taken, sum + part * earlier.sum, sumOfSquares + part * earlier.sumOfSquares);
  }

  double mean() {
    return sum / count;
  }

  double variance() {
    return Math.max(0, sumOfSquares - sum * mean()) / (count - 1);
  }
}
