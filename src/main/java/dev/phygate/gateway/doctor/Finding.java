package dev.phygate.gateway.doctor;

import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** The result of one check. {@code remedy} is empty when there is nothing to mend. */
public record Finding(String check, Level level, String detail, String remedy) {
  /** A warning is something that an operator may have meant, or that is not yet a fault. */
  public enum Level {
    OK,
    WARN,
    FAIL
  }

  static Finding ok(String check, String detail) {
    return new Finding(check, Level.OK, detail, "");
  }

  static Finding warn(String check, String detail, String remedy) {
    return new Finding(check, Level.WARN, detail, remedy);
  }

  static Finding fail(String check, String detail, String remedy) {
    return new Finding(check, Level.FAIL, detail, remedy);
  }

  static Finding fail(String check, Exception fault, String remedy) {
    String detail = String.valueOf(fault.getMessage());
    if (fault instanceof NoSuchFileException) {
      detail += " is missing";
    } else if (fault instanceof AccessDeniedException) {
      detail += ": permission denied";
    }
    return fail(check, detail, remedy);
  }
}
