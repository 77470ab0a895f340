package dev.phygate.store;

import java.util.Optional;

/** SQLite's own check of the store's pages. It reads the whole file. */
public final class StoreHealth {
  private StoreHealth() {}

  /** The first fault found, if any. */
  public static Optional<String> damage(Database database) {
    return database
        .first("PRAGMA quick_check(1)", row -> row.getString(1))
        .filter(verdict -> !verdict.equals("ok"));
  }
}
