package dev.phygate.gateway.pki;

import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingNames;
import dev.phygate.ndn.Validity;
import dev.phygate.store.Database;
import dev.phygate.store.KeyRow;
import dev.phygate.store.KeyRow.Role;
import dev.phygate.store.KeyRow.State;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.IssuerId;
import dev.phygate.trust.KeyType;
import dev.phygate.trust.Signer;
import dev.phygate.trust.SigningKey;
import dev.phygate.trust.Vault;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Issues, renews and revokes devices' keys. Every change is one transaction, or part of the
 * caller's. Nothing is cached here; {@link Keyring} caches what has been committed. Thread-safe.
 */
public final class Authority {
  private static final Logger LOG = LoggerFactory.getLogger(Authority.class);

  /** Keeps one round of renewals from holding the store's write lock for long. */
  static final int RENEWALS_PER_BATCH = 100;

  /** Each is renewed for ever, so a device must not be able to hand over keys without end. */
  static final int MAX_KEYS_PER_DEVICE = 1000;

  /** When the certificates that consumers depend on run out, unless renewed. */
  public record Expiry(
      Instant gateway, boolean gatewayRenewsItself, Optional<Instant> firstDevice) {}

  private final Database database;
  private final Keys keys;
  private final Clock clock;
  private final SecureRandom random;
  private final Lifetimes lifetimes;
  private final Certifier certifier;
  private final SiteKeys site;

  public Authority(
      Database database, Vault vault, Clock clock, SecureRandom random, Lifetimes lifetimes) {
    this.database = database;
    this.keys = new Keys(database, vault);
    this.clock = clock;
    this.random = random;
    this.lifetimes = lifetimes;
    this.certifier = new Certifier(clock);
    this.site = new SiteKeys(database, keys, certifier, random);
  }

  /** Makes a new site's anchor and gateway keys. The anchor's name may be the gateway's own. */
  public void createSite(Name gatewayPrefix, Name anchorName) {
    site.create(gatewayPrefix, anchorName, lifetimes.gateway());
  }

  /** The keys above the devices. */
  public SiteKeys site() {
    return site;
  }

  public Certificate anchor() {
    return Keys.certificate(keys.active(Role.ANCHOR));
  }

  /** Makes and certifies a device's key, and retires its previous one. */
  public Signer issue(Name prefix, KeyType type) {
    return adopt(prefix, SigningKey.generate(type, random));
  }

  /** As {@link #adopt(Signer)}, under the name that the device can work out by itself. */
  public Signer adopt(Name prefix, SigningKey key) {
    return adopt(Signer.of(prefix, key));
  }

  /**
   * Certifies a key that was made elsewhere, and retires the device's previous one.
   *
   * @throws IllegalArgumentException if it is revoked or another's, or the prefix is no device's
   */
  public Signer adopt(Signer signer) {
    database.atomically(
        () -> {
          Signer gateway = keys.signer(keys.active(Role.GATEWAY));
          checkDevicePrefix(gateway.identity(), signer.identity());
          Optional<KeyRow> known = earlierUseOf(signer);
          if (known.isEmpty()
              && keys.table().countUnrevoked(signer.identity()) >= MAX_KEYS_PER_DEVICE) {
            throw new IllegalArgumentException(
                signer.identity()
                    + " has had "
                    + MAX_KEYS_PER_DEVICE
                    + " keys, which is the limit");
          }
          keys.table().activeOfDevice(signer.identity()).ifPresent(keys::retire);
          Validity validity = certifier.fromNow(lifetimes.device());
          Certificate certificate =
              known
                  .map(
                      row ->
                          certifier.next(
                              gateway, IssuerId.GATEWAY, Keys.certificate(row), validity))
                  .orElseGet(() -> certifier.first(gateway, IssuerId.GATEWAY, signer, validity));
          keys.add(Role.DEVICE, State.ACTIVE, certificate, signer.key());
        });
    return signer;
  }

  private static void checkDevicePrefix(Name gateway, Name prefix) {
    if (!DevicePrefixes.enclosing(gateway, prefix).equals(Optional.of(prefix))
        || ReadingNames.refusal(prefix).isPresent()) {
      throw new IllegalArgumentException(prefix + " cannot be a device's prefix under " + gateway);
    }
  }

  private Optional<KeyRow> earlierUseOf(Signer signer) {
    byte[] digest = signer.key().verifyingKey().digest();
    Optional<KeyRow> known =
        keys.table().withDigest(digest).or(() -> keys.table().named(signer.keyName()));
    known.ifPresent(
        row -> {
          if (row.state() == State.REVOKED) {
            throw new IllegalArgumentException("this key was revoked: make a new one");
          }
          if (!row.name().equals(signer.keyName()) || !Arrays.equals(row.digest(), digest)) {
            throw new IllegalArgumentException("this key or its name is in use as " + row.name());
          }
        });
    return known;
  }

  /** The device's key as this connection sees it, uncommitted changes included. Not cached. */
  public Optional<Signer> signer(Name prefix) {
    return keys.table().activeOfDevice(prefix).map(keys::signer);
  }

  /** Revokes every key that the device ever had, for good, and returns how many that changed. */
  public int revoke(Name prefix) {
    return database.transaction(
        () -> {
          List<KeyRow> revoked =
              keys.table().ofDevice(prefix).stream()
                  .filter(row -> row.state() != State.REVOKED)
                  .map(row -> row.withState(State.REVOKED).withoutSecret())
                  .toList();
          reissue(revoked, Certifier.WITHDRAWN);
          return revoked.size();
        });
  }

  /**
   * Renews one bounded batch of the certificates that are due, and returns their number. Retired
   * keys are renewed too, so that what they signed still verifies. With nothing due it only reads.
   */
  public int renewDue() {
    Instant now = clock.instant();
    if (!site.isGatewayDue(now) && keys.table().due(now, 1).isEmpty()) {
      return 0;
    }
    return database.transaction(
        () -> {
          boolean gatewayDue = site.isGatewayDue(now);
          if (gatewayDue) {
            site.renewGateway(site.anchorSigner(), lifetimes.gateway());
          }
          List<KeyRow> due =
              keys.table().due(now, RENEWALS_PER_BATCH).stream()
                  .filter(row -> isWhole(row, now))
                  .toList();
          reissue(due, certifier.fromNow(lifetimes.device()));
          return due.size() + (gatewayDue ? 1 : 0);
        });
  }

  /** A damaged certificate is put off, so that it does not hold up the others' renewal. */
  private boolean isWhole(KeyRow row, Instant now) {
    try {
      return Keys.certificate(row).keyName().equals(row.name());
    } catch (IllegalStateException damaged) {
      LOG.warn("the stored certificate of {} is damaged: rotate that device's key", row.name());
      keys.table().postponeRenewal(row.name(), now.plus(Duration.ofDays(1)));
      return false;
    }
  }

  /** Renews every device's certificate, due or not, batch by batch, and returns their number. */
  public int renewDevices() {
    database.atomically(keys.table()::makeEveryDeviceDue);
    return renewAllDue();
  }

  /** As {@link #renewDue}, until none is due. */
  public int renewAllDue() {
    int total = 0;
    for (int renewed = renewDue(); renewed > 0; renewed = renewDue()) {
      total += renewed;
    }
    return total;
  }

  private void reissue(List<KeyRow> rows, Validity validity) {
    Signer gateway = keys.signer(keys.active(Role.GATEWAY));
    for (KeyRow row : rows) {
      keys.replaceCertificate(
          row, certifier.next(gateway, IssuerId.GATEWAY, Keys.certificate(row), validity));
    }
  }

  public Expiry expiry() {
    return new Expiry(
        site.chainExpiry(),
        site.holdsAnchorKey(),
        keys.table().deviceKeyExpiringFirst().map(row -> row.validity().notAfter()));
  }
}
