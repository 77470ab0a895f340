package dev.phygate.phy;

/**
 * Where the fields that every frame begins with lie, in samples from its start.
 *
 * <pre>
 * 0                160     192          256          320      400
 * | short training | guard | long train | long train | SIGNAL |
 * </pre>
 */
final class Preamble {
  static final int SHORT_PERIOD = 16;
  static final int SHORT_END = 160;
  static final int LONG_START = 192;
  static final int LONG_PERIOD = 64;
  static final int SIGNAL_START = 320;
  static final int SIGNAL_END = 400;
  static final int GUARD_SAMPLES = 16;
  static final int SYMBOL_SAMPLES = 80;

  private Preamble() {}
}
