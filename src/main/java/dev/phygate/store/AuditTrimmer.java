package dev.phygate.store;

import dev.phygate.store.AuditEntry.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Bounds the audit log, in steps too short to hold up a commit. It keeps the newest entries of each
 * kind and, whatever their kind, as many of frames that failed the fingerprint test.
 */
public final class AuditTrimmer {
  private static final int ENTRIES_PER_STEP = 250;
  private static final String FAILED = "verdict != 'ACCEPT'";

  /** Entries that are counted together. Those up to {@code cutoff} are too old. */
  private static final class Lane {
    final String counted;
    final String removable;
    long trimmed;
    long cutoff;

    Lane(String counted, String removable) {
      this.counted = counted;
      this.removable = removable;
    }
  }

  private final Database database;
  private final int keep;
  private final List<Lane> lanes = new ArrayList<>();

  public AuditTrimmer(Database database, int keep) {
    this.database = database;
    this.keep = keep;
    lanes.add(new Lane(FAILED, FAILED));
    for (Kind kind : Kind.values()) {
      lanes.add(new Lane("kind = '" + kind + "'", "coalesce(verdict, 'ACCEPT') = 'ACCEPT'"));
    }
  }

  /** Finds which entries are too old by now. */
  public void survey() {
    for (Lane lane : lanes) {
      lane.cutoff =
          database.number(
              "SELECT id FROM audit WHERE " + lane.counted + " ORDER BY id DESC LIMIT 1 OFFSET ?",
              keep);
    }
  }

  /** Removes some of them, and says whether there were any. */
  public boolean step() {
    for (Lane lane : lanes) {
      if (lane.trimmed < lane.cutoff) {
        String range = "FROM audit WHERE " + lane.counted + " AND id > ? AND id <= ?";
        long last =
            database
                .first(
                    "SELECT id " + range + " ORDER BY id LIMIT 1 OFFSET ?",
                    row -> row.getLong(1),
                    lane.trimmed,
                    lane.cutoff,
                    ENTRIES_PER_STEP)
                .orElse(lane.cutoff);
        database.update("DELETE " + range + " AND " + lane.removable, lane.trimmed, last);
        lane.trimmed = last;
        return true;
      }
    }
    return false;
  }
}
