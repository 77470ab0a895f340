package dev.phygate.eval.report;

/** One plot or table of a report. */
public sealed interface Figure permits Plot, Table {
  /** What its files are called, less their endings. */
  String name();

  /** Its numbers, for a CSV file. */
  Table data();

  String html();
}
