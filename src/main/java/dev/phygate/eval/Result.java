package dev.phygate.eval;

import dev.phygate.eval.report.Section;
import java.util.List;

/** What one experiment found. */
record Result(Section section, List<Target> targets) {
  Result(Section section, Target... targets) {
    this(section, List.of(targets));
  }
}
