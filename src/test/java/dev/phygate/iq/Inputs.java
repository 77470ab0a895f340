package dev.phygate.iq;

import org.jspecify.annotations.Nullable;

/** Copies of an input, with what a user would add on the command line. */
public final class Inputs {
  private Inputs() {}

  public static Input withRateHz(Input input, double rateHz) {
    return copy(input, rateHz, input.tuner());
  }

  public static Input withTuner(Input input, Input.Tuner tuner) {
    return copy(input, input.rateHz(), tuner);
  }

  private static Input copy(Input input, @Nullable Double rateHz, Input.Tuner tuner) {
    return new Input(
        input.location(),
        input.format(),
        rateHz,
        input.channel(),
        input.swapIq(),
        input.member(),
        input.ignoreChecksum(),
        input.sequenceNumbers(),
        tuner);
  }
}
