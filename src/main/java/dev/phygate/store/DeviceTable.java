package dev.phygate.store;

import dev.phygate.phy.Address;
import dev.phygate.phy.Phy;
import dev.phygate.phy.registry.Phys;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.store.StoredDevice.Invitation;
import dev.phygate.store.StoredDevice.Session;
import dev.phygate.store.StoredDevice.Standing;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The site's devices, and how far each one's counter has come. */
public final class DeviceTable implements CounterStore {
  private static final String NEXT_REVISION =
      "(SELECT coalesce(max(revision), 0) + 1 FROM devices)";
  private static final String SELECT =
      "SELECT id, name, revision, added_ms, note, custody, shadow, revoked, relearn_until_ms,"
          + " mac_address, ticket, sealed_code, code_expires_ms, phy_id, epoch, sealed_session,"
          + " phy, steady, standing, sealed_sensor_key, EXISTS (SELECT 1 FROM templates WHERE device = id) FROM devices ";

  /** How many gaps of a second or more it takes to know how long a device is usually quiet. */
  public static final int MIN_KNOWN_GAPS = 4;

  /**
   * The part of an update of {@code activity} that learns from the gap before the time {@code ?3}.
   *
   * <p>The usual gap is the longest recent one, and shrinks by an eighth of the time that passes.
   * So a device that sends in bursts is judged by its pauses, and not by the moments within a
   * burst. One outage can lengthen it only so far, or the next would go unnoticed for as long.
   */
  private static final String NOTE_GAP =
      "reported_silent = 0, gaps = gaps + (last_seen_ms > 0 AND ?3 - last_seen_ms >= 1000), usual_gap_ms = CASE WHEN last_seen_ms = 0 OR ?3 < last_seen_ms THEN usual_gap_ms"
          + " ELSE max(usual_gap_ms - (?3 - last_seen_ms) / 8, min(?3 - last_seen_ms, CASE WHEN gaps < "
          + MIN_KNOWN_GAPS
          + " THEN ?3 ELSE 8 * usual_gap_ms + 600000 END)) END";

  private final Database database;

  public DeviceTable(Database database) {
    this.database = database;
  }

  public long add(
      String name, long nowMs, String note, Custody custody, @Nullable Address address) {
    return database.transaction(
        () -> {
          database.update(
              "INSERT INTO devices (name, revision, added_ms, note, custody, mac_address, phy)"
                  + " VALUES (?, "
                  + NEXT_REVISION
                  + ", ?, ?, ?, ?, ?)",
              name,
              nowMs,
              note,
              custody.name(),
              address == null ? null : address.text(),
              address == null ? null : address.phy().name());
          return database.number("SELECT last_insert_rowid()");
        });
  }

  public Optional<StoredDevice> named(String name) {
    return database.first(
        SELECT + "WHERE name = ? AND standing <> 'REMOVED'", DeviceTable::read, name);
  }

  /** The device that is known by this address, on any physical layer with the same link layer. */
  public Optional<StoredDevice> using(Address address) {
    return database
        .list(
            SELECT + "WHERE mac_address = ? AND NOT revoked AND standing <> 'RETIRED'",
            DeviceTable::read,
            address.text())
        .stream()
        .filter(device -> device.address() != null && device.address().key().equals(address.key()))
        .findFirst();
  }

  public List<StoredDevice> all() {
    return database.list(SELECT + "WHERE standing <> 'REMOVED' ORDER BY name", DeviceTable::read);
  }

  public List<StoredDevice> changedSince(long revision) {
    return database.list(
        SELECT + "WHERE revision > ? ORDER BY revision", DeviceTable::read, revision);
  }

  public long count() {
    return database.number("SELECT count(*) FROM devices WHERE standing <> 'REMOVED'");
  }

  public void invite(long id, Invitation code) {
    database.update(
        change("ticket = ?, sealed_code = ?, code_expires_ms = ?"),
        code.ticket(),
        code.sealedCode(),
        code.expiresMs(),
        id);
  }

  /** Completes an enrolment: the code is spent, and the counter starts again under the new key. */
  public void startSession(long id, Session session, Activity activity) {
    database.update(
        change(
            "code_expires_ms = 0, standing = 'IN_SERVICE', relearn_until_ms = 0, phy_id = ?, epoch = ?, sealed_session = ?"),
        session.phyId(),
        session.epoch(),
        session.sealedKey(),
        id);
    setActivity(id, activity);
    setRefusedCounter(id, 0);
  }

  public void revoke(long id) {
    database.update(change("revoked = 1, sealed_code = NULL"), id);
  }

  public void setShadow(long id, boolean shadow) {
    database.update(change("shadow = ?"), shadow, id);
  }

  public void setSteady(long id, boolean steady) {
    database.update(change("steady = ?"), steady, id);
  }

  /** It leaves a retired device as it is. */
  public void setSuspended(long id, boolean suspended) {
    Standing standing = suspended ? Standing.SUSPENDED : Standing.IN_SERVICE;
    database.update(
        change("standing = ?") + " AND standing IN ('IN_SERVICE', 'SUSPENDED')",
        standing.name(),
        id);
  }

  public void retire(long id) {
    database.update(change("standing = 'RETIRED', sealed_code = NULL, relearn_until_ms = 0"), id);
  }

  /** Frees the device's name and address. No name holds a slash, so the emptied row takes none. */
  public void remove(long id) {
    database.update(
        change(
            "standing = 'REMOVED', revoked = 1, name = '/' || id, note = '', mac_address = NULL, ticket = NULL,"
                + " sealed_code = NULL, phy_id = NULL, sealed_session = NULL, sealed_sensor_key = NULL"),
        id);
    for (String table : List.of("templates", "activity", "weekly_verdicts")) {
      database.update("DELETE FROM " + table + " WHERE device = ?", id);
    }
  }

  public void setPhy(long id, Phy phy) {
    database.update(change("phy = ?"), phy.name(), id);
  }

  public void setSensorKey(long id, byte[] sealed) {
    database.update(change("sealed_sensor_key = ?"), sealed, id);
  }

  public void setNote(long id, String note) {
    database.update(change("note = ?"), note, id);
  }

  /** Also the way to tell a running gateway that the device's templates were replaced. */
  public void setRelearnUntil(long id, long untilMs) {
    database.update(change("relearn_until_ms = ?"), untilMs, id);
  }

  @Override
  public Activity activity(long id) {
    return database
        .first(
            "SELECT counter, last_seen_ms FROM activity WHERE device = ?",
            row -> new Activity(row.getLong(1), row.getLong(2)),
            id)
        .orElse(new Activity(0, 0));
  }

  @Override
  public void setActivity(long id, Activity activity) {
    database.updateSoon(
        "activity",
        "INSERT INTO activity (device, counter, last_seen_ms) VALUES (?1, ?2, ?3)"
            + " ON CONFLICT (device) DO UPDATE SET counter = ?2, last_seen_ms = ?3, "
            + NOTE_GAP,
        id,
        activity.counter(),
        activity.lastSeenMs());
  }

  @Override
  public long highestHeard(long id) {
    return database.number(
        "SELECT max(counter, refused_counter) FROM activity WHERE device = ?", id);
  }

  @Override
  public void setRefusedCounter(long id, long counter) {
    database.update("UPDATE activity SET refused_counter = ? WHERE device = ?", counter, id);
  }

  @Override
  public SensorCounters sensorCounters(long id) {
    return database
        .first(
            "SELECT coalesce(sensor_counter, -1), highest_sensor_counter FROM activity WHERE device = ?",
            row -> new SensorCounters(row.getLong(1), row.getLong(2)),
            id)
        .orElse(SensorCounters.NONE);
  }

  @Override
  public void setSensorCounter(long id, long counter) {
    database.update(
        "UPDATE activity SET sensor_counter = ?1, highest_sensor_counter = max(highest_sensor_counter, ?1)"
            + " WHERE device = ?2",
        counter,
        id);
  }

  /** Marks the next {@code step} counters of every keyed device as used. */
  public void skipCounters(long step, long limit) {
    database.update(
        "UPDATE activity SET counter = min(counter + ?, ?)"
            + " WHERE device IN (SELECT id FROM devices WHERE mac_address IS NULL)",
        step,
        limit);
  }

  private static String change(String assignments) {
    return "UPDATE devices SET revision = " + NEXT_REVISION + ", " + assignments + " WHERE id = ?";
  }

  private static StoredDevice read(ResultSet row) throws SQLException {
    long ticket = row.getLong(11);
    Invitation invitation =
        row.wasNull() ? null : new Invitation(ticket, row.getBytes(12), row.getLong(13));
    long phyId = row.getLong(14);
    Session session = row.wasNull() ? null : new Session(phyId, row.getInt(15), row.getBytes(16));
    String address = row.getString(10);
    Phy phy = row.getString(17) == null ? null : Phys.named(row.getString(17));
    return new StoredDevice(
        row.getLong(1),
        row.getString(2),
        row.getLong(3),
        row.getLong(4),
        row.getString(5),
        Custody.valueOf(row.getString(6)),
        row.getBoolean(7),
        row.getBoolean(18),
        row.getBoolean(8),
        Standing.valueOf(row.getString(19)),
        row.getLong(9),
        row.getBoolean(21),
        phy,
        (address == null || phy == null) ? null : new Address(phy, address),
        row.getBytes(20),
        invitation,
        session);
  }
}
