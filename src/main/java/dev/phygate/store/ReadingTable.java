package dev.phygate.store;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingSource;
import dev.phygate.ndn.Sha256;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The signed readings. A name has one content for ever, also after retention removed it.
 *
 * <p>Names and positions are kept both in the table and in its index of names. So where a lookup
 * meets a damaged page it tries the other, and only the readings on that page are lost.
 */
public final class ReadingTable implements ReadingSource, ReadingStore {
  private static final int DIGEST_BYTES = 16;

  /** How many of a device's newest readings are tried before a search by name. */
  private static final int RECENT_READINGS = 32;

  private static final int FEW_READINGS = 2000;

  private record Old(long id, long receivedMs, long bytesBefore, byte[] name, byte[] digest) {}

  private final Database database;
  private final Function<Name, OptionalLong> owner;

  /** For writing, and for lookups by device. */
  public ReadingTable(Database database) {
    this(database, any -> OptionalLong.empty());
  }

  /** {@code owner} gives the one device that a prefix lies under, which makes lookups fast. */
  public ReadingTable(Database database, Function<Name, OptionalLong> owner) {
    this.database = database;
    this.owner = owner;
  }

  @Override
  public Presence presence(DataPacket data) {
    byte[] name = data.name().value();
    return database
        .first(
            "SELECT digest FROM readings WHERE name = ?"
                + " UNION ALL SELECT digest FROM retired_names WHERE name_digest = ?",
            row -> row.getBytes(1),
            name,
            digest(name))
        .map(
            known -> Arrays.equals(known, digest(data.body())) ? Presence.SAME : Presence.DIFFERENT)
        .orElse(Presence.NEW);
  }

  @Override
  public void add(long device, long nowMs, DataPacket signed) {
    database.updateSoon(
        "readings",
        "INSERT INTO readings VALUES (NULL, ?, ?, coalesce((SELECT bytes_before + length(wire)"
            + " FROM readings ORDER BY id DESC LIMIT 1), 0), ?, ?, ?)",
        device,
        nowMs,
        signed.name().value(),
        digest(signed.body()),
        signed.wire());
  }

  @Override
  public Optional<byte[]> find(Name name) {
    return pastDamage(
        () -> wireWhere("name", name.value()),
        () -> positionOf(name).flatMap(position -> wireWhere("id", position)));
  }

  private Optional<byte[]> wireWhere(String column, Object value) {
    return database.first(
        "SELECT wire FROM readings WHERE " + column + " = ?", row -> row.getBytes(1), value);
  }

  @Override
  public Optional<Long> positionOf(Name name) {
    return pastDamage(
        () ->
            database.first(
                "SELECT id FROM readings WHERE name = ?", row -> row.getLong(1), name.value()),
        () -> {
          OptionalLong device = owner.apply(name);
          return database.first(
              "SELECT id FROM readings WHERE "
                  + ofDevice(device)
                  + " AND +name = ?1 ORDER BY id DESC LIMIT ?2",
              row -> row.getLong(1),
              name.value(),
              1,
              device.orElse(0));
        });
  }

  @Override
  public Optional<Instant> timeAt(long position) {
    return pastDamage(
        () ->
            database.first(
                "SELECT received_ms FROM readings WHERE id = ?",
                row -> Instant.ofEpochMilli(row.getLong(1)),
                position),
        Optional::empty);
  }

  /** Positions do not rise with time where the clock was set back, so both ends are sought. */
  @Override
  public Span span(Instant since, Instant until) {
    return pastDamage(
        () ->
            database
                .first(
                    "SELECT min(+id) - 1, max(+id) FROM readings"
                        + " WHERE received_ms >= ? AND received_ms < ?",
                    row -> new Span(row.getLong(1), row.getLong(2)),
                    since.toEpochMilli(),
                    until.toEpochMilli())
                .orElseThrow(),
        () -> new Span(0, Long.MAX_VALUE));
  }

  @Override
  public Optional<Entry> latest(Name prefix) {
    return pastDamage(
        () -> amongRecent(prefix).or(() -> latestByName(prefix)),
        () ->
            pastDamage(
                () -> latestByName(prefix),
                () ->
                    database.first(
                        "SELECT id, name FROM readings NOT INDEXED"
                            + " WHERE name >= ? AND name < ? ORDER BY id DESC LIMIT 1",
                        ReadingTable::entry,
                        prefix.value(),
                        prefix.valueUpperBound())));
  }

  private Optional<Entry> amongRecent(Name prefix) {
    OptionalLong device = owner.apply(prefix);
    return database.first(
        "SELECT id, name FROM (SELECT id, name FROM readings WHERE "
            + ofDevice(device)
            + " ORDER BY id DESC LIMIT "
            + RECENT_READINGS
            + ") WHERE name >= ?1 AND name < ?2 LIMIT 1",
        ReadingTable::entry,
        prefix.value(),
        prefix.valueUpperBound(),
        device.orElse(0));
  }

  private Optional<Entry> latestByName(Name prefix) {
    return database.first(
        "SELECT max(+id), name FROM readings WHERE name >= ? AND name < ? HAVING count(*) > 0",
        ReadingTable::entry,
        prefix.value(),
        prefix.valueUpperBound());
  }

  @Override
  public List<Entry> after(Name prefix, long position, int limit) {
    long newest = latest(prefix).map(Entry::position).orElse(0L);
    if (newest <= position) {
      return List.of();
    }
    Span span = new Span(position, newest);
    return pastDamage(
        () ->
            isSparse(prefix, position)
                ? byName(prefix, position, limit)
                : byPosition(prefix, owner.apply(prefix), span, limit),
        () ->
            pastDamage(
                () -> byName(prefix, position, limit),
                () -> byPosition(prefix, OptionalLong.empty(), span, limit)));
  }

  /** Walking in order of position is quick only where many readings match, or few are newer. */
  private boolean isSparse(Name prefix, long position) {
    return database.number("SELECT max(id) FROM readings") - position > FEW_READINGS
        && database.number(
                "SELECT count(*) FROM (SELECT 1 FROM readings WHERE name >= ? AND name < ? LIMIT ?)",
                prefix.value(),
                prefix.valueUpperBound(),
                FEW_READINGS)
            < FEW_READINGS;
  }

  private List<Entry> byName(Name prefix, long position, int limit) {
    return database.list(
        "SELECT id, name FROM readings WHERE name >= ? AND name < ? AND +id > ?"
            + " ORDER BY +id LIMIT ?",
        ReadingTable::entry,
        prefix.value(),
        prefix.valueUpperBound(),
        position,
        limit);
  }

  private List<Entry> byPosition(Name prefix, OptionalLong device, Span span, int limit) {
    return database.list(
        "SELECT id, name FROM readings WHERE "
            + ofDevice(device)
            + " AND id > ?4 AND id <= ?5 AND +name >= ?1 AND +name < ?2 ORDER BY id LIMIT ?6",
        ReadingTable::entry,
        prefix.value(),
        prefix.valueUpperBound(),
        device.orElse(0),
        span.after(),
        span.last(),
        limit);
  }

  /** A condition on the third parameter, which is the device or else 0. */
  private static String ofDevice(OptionalLong device) {
    return device.isPresent() ? "device = ?3" : "?3 = 0";
  }

  /** Throws {@link DamagedException} if the detour meets damage too. */
  private static <T> T pastDamage(Supplier<T> usual, Supplier<T> detour) {
    try {
      return namingDamage(usual);
    } catch (DamagedException damaged) {
      return namingDamage(detour);
    }
  }

  private static <T> T namingDamage(Supplier<T> lookup) {
    try {
      return lookup.get();
    } catch (StoreException e) {
      throw e.isDamage() ? new DamagedException(e) : e;
    } catch (IllegalStateException garbledName) {
      throw new DamagedException(garbledName);
    }
  }

  public Optional<DataPacket> latestOf(long device) {
    return database.first(
        "SELECT wire FROM readings WHERE device = ? ORDER BY id DESC LIMIT 1",
        row -> DataPacket.stored(row.getBytes(1)),
        device);
  }

  public long count() {
    return database.number("SELECT count(*) FROM readings");
  }

  /**
   * Removes up to {@code limit} readings, oldest first, while they are from before {@code oldestMs}
   * or all together take more than {@code maxBytes}. Returns how many it removed.
   */
  public int retire(long oldestMs, long maxBytes, int limit) {
    long end =
        database.number(
            "SELECT bytes_before + length(wire) FROM readings ORDER BY id DESC LIMIT 1");
    for (int removed = 0; removed < limit; removed++) {
      Old old =
          database
              .first(
                  "SELECT id, received_ms, bytes_before, name, digest FROM readings ORDER BY id LIMIT 1",
                  row ->
                      new Old(
                          row.getLong(1),
                          row.getLong(2),
                          row.getLong(3),
                          row.getBytes(4),
                          row.getBytes(5)))
              .orElse(null);
      if (old == null || (old.receivedMs() >= oldestMs && end - old.bytesBefore() <= maxBytes)) {
        return removed;
      }
      database.update("INSERT INTO retired_names VALUES (?, ?)", digest(old.name()), old.digest());
      database.update("DELETE FROM readings WHERE id = ?", old.id());
    }
    return limit;
  }

  /** Leaves a gap in the feed positions, so that a restored store reuses none that it lost. */
  public void skipPositions(long step) {
    database.update(
        "INSERT INTO sqlite_sequence SELECT 'readings', 0"
            + " WHERE NOT EXISTS (SELECT 1 FROM sqlite_sequence WHERE name = 'readings')");
    database.update("UPDATE sqlite_sequence SET seq = seq + ? WHERE name = 'readings'", step);
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(row.getLong(1), Name.stored(row.getBytes(2)));
  }

  private static byte[] digest(byte[] bytes) {
    return Arrays.copyOf(Sha256.of(bytes), DIGEST_BYTES);
  }
}
