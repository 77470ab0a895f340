package dev.phygate.store.fleet;

import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditTable;
import dev.phygate.store.Database;
import java.util.List;
import java.util.Set;

/** Read-only queries across the whole fleet, for the dashboard and for monitoring. */
public final class Overview {
  /** Devices by state. {@code keyed} and {@code ownShadow} leave out those that have ended. */
  public record Counts(
      long active,
      long pending,
      long suspended,
      long retired,
      long revoked,
      long keyed,
      long ownShadow) {
    /** How many devices are in shadow mode, given the site's setting. */
    public long shadowed(boolean wholeSite) {
      return wholeSite ? keyed : ownShadow;
    }
  }

  /** Enough of a device to search and sort by. {@code lastSeenMs} is 0 for never. */
  public record Listing(
      String name,
      String note,
      String macAddress,
      String kind,
      String state,
      boolean shadow,
      long lastSeenMs) {}

  private static final String FAILED = "verdict <> 'ACCEPT'";
  private static final String KIND =
      "CASE WHEN mac_address IS NULL THEN 'keyed' WHEN sealed_sensor_key IS NULL THEN 'passive' ELSE 'bought' END";
  private static final String STATE =
      "CASE WHEN revoked THEN 'revoked' WHEN standing <> 'IN_SERVICE' THEN lower(standing)"
          + " WHEN EXISTS (SELECT 1 FROM templates WHERE templates.device = devices.id) THEN 'active' ELSE 'pending' END";

  private final Database database;

  public Overview(Database database) {
    this.database = database;
  }

  public Counts counts() {
    return database
        .first(
            "SELECT sum(state = 'active'), sum(state = 'pending'), sum(state = 'suspended'),"
                + " sum(state = 'retired'), sum(state = 'revoked'),"
                + " sum(keyed), sum(keyed AND shadow) FROM (SELECT shadow,"
                + " mac_address IS NULL AND NOT revoked AND standing <> 'RETIRED' AS keyed, "
                + STATE
                + " AS state FROM devices WHERE standing <> 'REMOVED')",
            row ->
                new Counts(
                    row.getLong(1),
                    row.getLong(2),
                    row.getLong(3),
                    row.getLong(4),
                    row.getLong(5),
                    row.getLong(6),
                    row.getLong(7)))
        .orElseThrow();
  }

  public List<Listing> listings() {
    return database.list(
        "SELECT name, note, coalesce(mac_address, ''), "
            + KIND
            + ", "
            + STATE
            + ", shadow, last_seen_ms FROM devices LEFT JOIN activity ON device = id WHERE standing <> 'REMOVED'",
        row ->
            new Listing(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                row.getString(5),
                row.getBoolean(6),
                row.getLong(7)));
  }

  /** The names of the devices whose radios have been learnt at one head. */
  public Set<String> learntAt(String head) {
    return Set.copyOf(
        database.list(
            "SELECT name FROM templates JOIN devices ON id = device WHERE head = ?",
            row -> row.getString(1),
            head));
  }

  /** How many of the newest {@code most} alarms were raised since then. */
  public long alarmsSince(long sinceMs, int most) {
    return database.number(
        "SELECT sum(time_ms >= ?) FROM"
            + " (SELECT time_ms FROM audit WHERE kind = 'ALARM' ORDER BY id DESC LIMIT ?)",
        sinceMs,
        most);
  }

  /**
   * The frames at one head that failed the test, newest first, among the newest {@code window}
   * entries of this kind. Acceptances among them are shadow mode's.
   */
  public List<AuditEntry> failures(AuditEntry.Kind kind, String head, int window, int limit) {
    return database.list(
        "SELECT * FROM audit WHERE kind = ?1 AND "
            + FAILED
            + " AND instr(',' || head || ',', ',' || ?2 || ',') AND id > coalesce((SELECT id FROM audit WHERE kind = ?1"
            + " ORDER BY id DESC LIMIT 1 OFFSET ?3), 0) ORDER BY id DESC LIMIT ?4",
        AuditTable::read,
        kind.name(),
        head,
        window,
        limit);
  }

  /** What enforcement would have refused, newest first. Empty parts match everything. */
  public List<AuditEntry> passedByShadowMode(String device, String text, int limit) {
    return database.list(
        "SELECT * FROM audit WHERE kind = 'ACCEPTANCE' AND "
            + FAILED
            + " AND ? IN ('', device) AND instr(lower(device || ' ' || detail), lower(?)) > 0"
            + " ORDER BY id DESC LIMIT ?",
        AuditTable::read,
        device,
        text,
        limit);
  }
}
