package dev.phygate.gateway;

/** Ends a frame's way through the pipeline. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  private final Outcome outcome;
  private final String reason;

  Refusal(Outcome outcome) {
    this(outcome, outcome.meaning());
  }

  Refusal(Outcome outcome, String reason) {
    // Refusals are routine and come in floods, so they carry no stack trace.
    super(reason, null, false, false);
    this.outcome = outcome;
    this.reason = reason;
  }

  Outcome outcome() {
    return outcome;
  }

  String reason() {
    return reason;
  }
}
