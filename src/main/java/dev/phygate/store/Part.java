package dev.phygate.store;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One part of a transaction, which can be undone by itself.
 *
 * <p>SQLite offers savepoints for that, but under one it copies every page before it changes it.
 * Most parts end with a few plain writes, so those are held back until the part has succeeded. A
 * savepoint is opened only if something else must write first, or must read what is held.
 */
final class Part {
  /** Runs one statement at once. */
  interface Writer {
    void write(String sql, @Nullable Object... values);
  }

  private record Held(String table, String sql, @Nullable Object[] values) {}

  private final Writer writer;
  private final List<Held> held = new ArrayList<>();
  private boolean hasSavepoint;

  Part(Writer writer) {
    this.writer = writer;
  }

  void hold(String table, String sql, @Nullable Object[] values) {
    held.add(new Held(table, sql, values));
  }

  /** The store has no views or triggers, so a query can see only the tables that it names. */
  void beforeReading(String sql) {
    for (Held write : held) {
      if (sql.contains(write.table())) {
        beforeWriting();
        return;
      }
    }
  }

  void beforeWriting() {
    if (!hasSavepoint) {
      writer.write("SAVEPOINT part");
      hasSavepoint = true;
    }
    writeHeld();
  }

  void keep() {
    writeHeld();
    if (hasSavepoint) {
      writer.write("RELEASE part");
    }
  }

  void undo() {
    if (hasSavepoint) {
      writer.write("ROLLBACK TO part");
      writer.write("RELEASE part");
    }
  }

  private void writeHeld() {
    for (Held write : held) {
      writer.write(write.sql(), write.values());
    }
    held.clear();
  }
}
