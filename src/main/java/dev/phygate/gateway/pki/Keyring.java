package dev.phygate.gateway.pki;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.store.Database;
import dev.phygate.store.KeyRow;
import dev.phygate.store.KeyRow.Role;
import dev.phygate.store.KeyRow.State;
import dev.phygate.store.KeyTable.Change;
import dev.phygate.trust.KeyNames;
import dev.phygate.trust.RevocationList.Entry;
import dev.phygate.trust.Signer;
import dev.phygate.trust.Vault;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The keys that a running gateway signs with, loaded on first use. It reads through a connection of
 * its own, so it never waits for a writer and never sees what is later rolled back. A new device is
 * found at once; a rotation or revocation, by any process, at the next {@link #refresh}.
 * Thread-safe.
 */
public final class Keyring implements AutoCloseable {
  private static final int MAX_CACHED_SIGNERS = 50_000;
  private static final int CHANGES_PER_READ = 500;

  private final Database database;
  private final Keys keys;
  private final Map<Name, Signer> signers = new ConcurrentHashMap<>();
  private final Map<Name, Entry> revoked = new ConcurrentHashMap<>();
  private volatile Signer gateway;
  private long revision;

  private Keyring(Database database, Vault vault) {
    this.database = database;
    keys = new Keys(database, vault);
    revision = keys.table().revision();
    gateway = keys.signer(keys.active(Role.GATEWAY));
    keys.table().revoked().forEach(key -> revoked.put(key.name(), Entry.ofDigest(key.digest())));
  }

  /** Opens the store's keys, and fails at once if the vault is not theirs. */
  public static Keyring open(Path store, Vault vault) {
    Database database = Database.open(store);
    try {
      return new Keyring(database, vault);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** The current key of the device with exactly this prefix; none if it is revoked. */
  public Optional<Signer> signer(Name prefix) {
    Signer cached = signers.get(prefix);
    return cached == null ? load(prefix) : Optional.of(cached);
  }

  private synchronized Optional<Signer> load(Name prefix) {
    Optional<Signer> signer = keys.table().activeOfDevice(prefix).map(keys::signer);
    if (signer.isPresent()) {
      if (signers.size() >= MAX_CACHED_SIGNERS) {
        signers.remove(signers.keySet().iterator().next());
      }
      signers.put(prefix, signer.get());
    }
    return signer;
  }

  public Signer gateway() {
    return gateway;
  }

  /** The key of the device that a name falls under, or else the gateway's. */
  public Signer ownerOf(Name name) {
    Signer fallback = gateway;
    return DevicePrefixes.enclosing(fallback.identity(), name)
        .flatMap(this::signer)
        .orElse(fallback);
  }

  /**
   * Takes in what has been committed since the last call. With no change, it is one cheap query.
   */
  public synchronized void refresh() {
    List<Change> changes;
    do {
      changes = changesAfter(revision, CHANGES_PER_READ);
      for (Change change : changes) {
        apply(change.key());
        revision = change.revision();
      }
    } while (changes.size() == CHANGES_PER_READ);
  }

  private void apply(KeyRow key) {
    if (key.role() == Role.GATEWAY && key.state() == State.ACTIVE) {
      gateway = keys.signer(key);
    }
    if (key.state() == State.REVOKED) {
      revoked.put(key.name(), Entry.ofDigest(key.digest()));
    }
    Signer cached = signers.get(key.identity());
    if (cached != null && cached.keyName().equals(key.name()) && key.state() != State.ACTIVE) {
      signers.remove(key.identity());
    }
  }

  /** Keys by the order of their latest change. */
  public List<Change> changesAfter(long position, int limit) {
    return keys.table().changesAfter(position, limit);
  }

  public List<Change> revocationsAfter(long position, int limit) {
    return keys.table().revocationsAfter(position, limit);
  }

  /** The newest certificate of a key. */
  public Optional<DataPacket> certificate(Name keyName) {
    return keys.table().named(keyName).map(row -> DataPacket.stored(row.certificate()));
  }

  public boolean isSignedByRevokedKey(DataPacket data) {
    return !revoked.isEmpty()
        && data.keyLocator().flatMap(KeyNames::inLocator).filter(revoked::containsKey).isPresent();
  }

  /** Revocation is for good, so this number only grows. */
  public int revokedCount() {
    return revoked.size();
  }

  public List<Entry> revokedKeys() {
    return List.copyOf(revoked.values());
  }

  @Override
  public void close() {
    database.close();
  }
}
