package dev.phygate.sim.air;

import java.util.random.RandomGenerator;

/**
 * Rayleigh-fading paths, one sample apart. Each draw is scaled to a total power of 1, so that a
 * frame's SNR is the stated one although single subcarriers fade.
 */
public enum Multipath {
  /** One path with a random phase, as through a cable. */
  FLAT(1, 1),

  /** An office: path powers fall exponentially, with a time constant of 50 ns. */
  INDOOR(8, Math.exp(-1)),

  /** Hao and Wang's eight paths of equal mean power. */
  RAYLEIGH_8(8, 1);

  private final int paths;
  private final double powerRatio;

  Multipath(int paths, double powerRatio) {
    this.paths = paths;
    this.powerRatio = powerRatio;
  }

  /** The waveform through a fresh draw of the channel, with the echoes that outlast it. */
  float[] pass(float[] iq, RandomGenerator random) {
    float[] gains = draw(random);
    float[] passed = new float[iq.length + gains.length - 2];
    for (int delay = 0; delay < gains.length; delay += 2) {
      float re = gains[delay];
      float im = gains[delay + 1];
      for (int i = 0; i < iq.length; i += 2) {
        passed[i + delay] += re * iq[i] - im * iq[i + 1];
        passed[i + delay + 1] += re * iq[i + 1] + im * iq[i];
      }
    }
    return passed;
  }

  private float[] draw(RandomGenerator random) {
    float[] gains = new float[2 * paths];
    double total = 0;
    for (int i = 0; i < gains.length; i++) {
      int path = i / 2;
      gains[i] = (float) (random.nextGaussian() * Math.pow(powerRatio, path / 2.0));
      total += gains[i] * gains[i];
    }
    for (int i = 0; i < gains.length; i++) {
      gains[i] /= (float) Math.sqrt(total);
    }
    return gains;
  }
}
