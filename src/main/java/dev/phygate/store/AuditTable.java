package dev.phygate.store;

import dev.phygate.store.AuditEntry.Kind;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bounded log of the gateway's decisions and of what operators did. */
public final class AuditTable {
  /** Which entries to find; a null or empty part matches everything. */
  public record Query(@Nullable Kind kind, String device, String text, long sinceMs, int limit) {}

  private final Database database;

  public AuditTable(Database database) {
    this.database = database;
  }

  public void add(AuditEntry entry) {
    Measurement seen = entry.measurement();
    database.updateSoon(
        "audit",
        "INSERT INTO audit (kind, time_ms, event, device, head, detail, verdict, measurements)"
            + " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        entry.kind().name(),
        entry.timeMs(),
        entry.event(),
        entry.device(),
        String.join(",", entry.heads()),
        entry.detail(),
        seen == null ? null : seen.verdict().name(),
        seen == null ? null : seen.headsAsText());
  }

  /** The matching entries, newest first. The text is matched literally, ignoring ASCII case. */
  public List<AuditEntry> search(Query query) {
    Kind kind = query.kind();
    return database.list(
        "SELECT * FROM audit WHERE "
            + (kind == null ? "?1 IS NULL" : "kind = ?1")
            + " AND (?2 = '' OR device = ?2) AND time_ms >= ?4 AND (?3 = '' OR instr(lower(event"
            + " || ' ' || device || ' ' || head || ' ' || detail), lower(?3)) > 0)"
            + " ORDER BY id DESC LIMIT ?5",
        AuditTable::read,
        kind == null ? null : kind.name(),
        query.device(),
        query.text(),
        query.sinceMs(),
        query.limit());
  }

  /** The entry in a row that has all the table's columns. */
  public static AuditEntry read(ResultSet row) throws SQLException {
    String verdict = row.getString("verdict");
    Measurement seen =
        verdict == null ? null : Measurement.stored(verdict, row.getString("measurements"));
    String heads = row.getString("head");
    return new AuditEntry(
        Kind.valueOf(row.getString("kind")),
        row.getLong("time_ms"),
        row.getString("event"),
        row.getString("device"),
        heads.isEmpty() ? List.of() : List.of(heads.split(",")),
        row.getString("detail"),
        seen);
  }
}
