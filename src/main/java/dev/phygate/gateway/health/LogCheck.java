package dev.phygate.gateway.health;

import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Faults;
import java.util.function.BooleanSupplier;

/** Warns while lines of the log are being dropped, which the log itself cannot say. */
public record LogCheck(BooleanSupplier isLosingLines) implements Check {
  @Override
  public void run(Faults faults) {
    if (isLosingLines.getAsBoolean()) {
      faults.raise(Alarm.LOG_BLOCKED, "standard error is blocked, so log lines are being dropped");
    } else {
      faults.clear(Alarm.LOG_BLOCKED);
    }
  }
}
