package dev.phygate.store;

import dev.phygate.ndn.Name;
import dev.phygate.ndn.Validity;
import dev.phygate.store.KeyRow.Role;
import dev.phygate.store.KeyRow.State;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The site's keys and certificates. */
public final class KeyTable {
  private static final String SELECT =
      "SELECT name, role, state, digest, secret, certificate, not_before, not_after, reissued,"
          + " revision FROM keys WHERE ";
  private static final String RENEWABLE = "role = 'DEVICE' AND state <> 'REVOKED'";

  /** A row as its latest change left it. */
  public record Change(long revision, KeyRow key) {}

  /** A revoked key. */
  public record Revoked(Name name, byte[] digest) {}

  private final Database database;

  public KeyTable(Database database) {
    this.database = database;
  }

  /** Adds or replaces a row, due for renewal half way through its validity. */
  public void put(KeyRow key) {
    long notBefore = key.validity().notBefore().getEpochSecond();
    long notAfter = key.validity().notAfter().getEpochSecond();
    database.update(
        "INSERT OR REPLACE INTO keys (name, identity, role, state, digest, secret, certificate,"
            + " reissued, not_before, not_after, renew_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        key.name().value(),
        key.identity().value(),
        key.role().name(),
        key.state().name(),
        key.digest(),
        key.secret(),
        key.certificate(),
        key.reissued() ? 1 : 0,
        notBefore,
        notAfter,
        (notBefore + notAfter) / 2);
  }

  public Optional<KeyRow> named(Name keyName) {
    return database.first(SELECT + "name = ?", KeyTable::read, keyName.value());
  }

  public Optional<KeyRow> withDigest(byte[] digest) {
    return database.first(SELECT + "digest = ?", KeyTable::read, digest);
  }

  public List<KeyRow> ofDevice(Name prefix) {
    return database.list(
        SELECT + "identity = ? AND role = 'DEVICE'", KeyTable::read, prefix.value());
  }

  public long countUnrevoked(Name prefix) {
    return database.number(
        "SELECT count(*) FROM keys WHERE identity = ? AND state <> 'REVOKED'", prefix.value());
  }

  public Optional<KeyRow> activeOfDevice(Name prefix) {
    return database.first(
        SELECT + "identity = ? AND role = 'DEVICE' AND state = 'ACTIVE'",
        KeyTable::read,
        prefix.value());
  }

  /** The keys above the devices that have this role and state. */
  public List<KeyRow> ofSite(Role role, State state) {
    return database.list(
        SELECT + "role <> 'DEVICE' AND role = ? AND state = ?",
        KeyTable::read,
        role.name(),
        state.name());
  }

  /** Device keys whose certificate is half used up, or has not begun as the clock went back. */
  public List<KeyRow> due(Instant now, int limit) {
    long seconds = now.getEpochSecond();
    List<KeyRow> early =
        database.list(
            SELECT + RENEWABLE + " AND not_before > ? LIMIT ?", KeyTable::read, seconds, limit);
    return early.isEmpty()
        ? database.list(
            SELECT + RENEWABLE + " AND renew_at <= ? ORDER BY renew_at LIMIT ?",
            KeyTable::read,
            seconds,
            limit)
        : early;
  }

  public void postponeRenewal(Name keyName, Instant until) {
    database.update(
        "UPDATE keys SET renew_at = ? WHERE name = ?", until.getEpochSecond(), keyName.value());
  }

  public void makeEveryDeviceDue() {
    database.update("UPDATE keys SET renew_at = 0 WHERE " + RENEWABLE);
  }

  public Optional<KeyRow> deviceKeyExpiringFirst() {
    return database.first(SELECT + RENEWABLE + " ORDER BY not_after LIMIT 1", KeyTable::read);
  }

  public List<Revoked> revoked() {
    return database.list(
        "SELECT name, digest FROM keys WHERE state = 'REVOKED'",
        row -> new Revoked(Name.stored(row.getBytes(1)), row.getBytes(2)));
  }

  public long revision() {
    return database.number("SELECT max(revision) FROM keys");
  }

  /** Rows changed since a revision, oldest first. From 0 on, that is every row once. */
  public List<Change> changesAfter(long revision, int limit) {
    return changes("revision > ?", revision, limit);
  }

  /** As {@link #changesAfter}, for revoked keys alone. */
  public List<Change> revocationsAfter(long revision, int limit) {
    return changes("state = 'REVOKED' AND revision > ?", revision, limit);
  }

  private List<Change> changes(String condition, long revision, int limit) {
    return database.list(
        SELECT + condition + " ORDER BY revision LIMIT ?",
        row -> new Change(row.getLong(10), read(row)),
        revision,
        limit);
  }

  /**
   * Rewrites the store, so that no free page and no log keeps a secret that was removed. Returns
   * false if another process was reading the log, which then could not be emptied.
   */
  public boolean scrub() {
    database.script("VACUUM");
    return database.number("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
  }

  private static KeyRow read(ResultSet row) throws SQLException {
    return new KeyRow(
        Name.stored(row.getBytes(1)),
        Role.valueOf(row.getString(2)),
        State.valueOf(row.getString(3)),
        row.getBytes(4),
        row.getBytes(5),
        row.getBytes(6),
        new Validity(Instant.ofEpochSecond(row.getLong(7)), Instant.ofEpochSecond(row.getLong(8))),
        row.getBoolean(9));
  }
}
