package dev.phygate.gateway.pki;

import static dev.phygate.gateway.pki.TestKeys.reading;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.store.KeyTable;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.KeyType;
import dev.phygate.trust.Signer;
import dev.phygate.trust.Vault;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthorityTest {
  private static final Duration YEAR = Duration.ofDays(365);

  @TempDir Path folder;
  private TestKeys site;
  private Authority authority;
  private Signer lamp;
  private DataPacket early;

  @BeforeEach
  void makeSite() throws Exception {
    site = new TestKeys(folder, "/b/f1", "/b");
    authority = site.authority;
    lamp = site.issue("lamp");
    early = reading(lamp, "/seq=1");
  }

  @AfterEach
  void close() {
    site.close();
  }

  private Optional<Name> keyInUse(Name prefix) {
    site.keyring.refresh();
    return site.keyring.signer(prefix).map(Signer::keyName);
  }

  private String storeOnDisk() throws Exception {
    return Files.readString(folder.resolve("store.db"), ISO_8859_1)
        + Files.readString(folder.resolve("store.db-wal"), ISO_8859_1);
  }

  @Test
  void oldReadingsOutliveRenewalsAndRotations() throws Exception {
    assertThat(keyInUse(lamp.identity())).contains(lamp.keyName());
    for (int day = 0; day < 60; day += 3) {
      if (day == 6) {
        Signer rotated = site.issue("lamp");
        assertThat(keyInUse(lamp.identity())).contains(rotated.keyName());
      } else if (day == 12) {
        authority.site().rotateGateway(authority.site().anchorSigner(), Duration.ofDays(30));
      }
      authority.renewDue();
      site.clock.advance(Duration.ofDays(3));
      assertThat(site.verify(early)).hasSize(3);
    }
  }

  @Test
  void aRenewedCertificateSortsBeforeTheOldOne() throws Exception {
    Name old = site.verify(early).get(0).name();
    assertThat(authority.renewDue()).isZero();
    site.clock.advance(Duration.ofDays(4));
    assertThat(authority.renewDue()).isOne();
    assertThat(site.verify(early).get(0).name()).isLessThan(old);
  }

  @Test
  void aClockStepEitherWayIsMendedByTheNextRenewal() throws Exception {
    for (int years : new int[] {20, -20, -50, 50}) {
      site.clock.advance(YEAR.multipliedBy(years));
      assertThatThrownBy(() -> site.verify(early)).hasMessageMatching(".*(expired|not valid).*");
      assertThat(authority.renewDue()).isEqualTo(2);
      assertThat(site.verify(early)).hasSize(3);
    }
  }

  @Test
  void renewsInBoundedBatches() {
    site.database.atomically(
        () -> {
          for (int i = 0; i < Authority.RENEWALS_PER_BATCH; i++) {
            site.issue("sensor" + i);
          }
        });
    site.clock.advance(Duration.ofDays(4));
    assertThat(List.of(authority.renewDue(), authority.renewDue(), authority.renewDue()))
        .containsExactly(Authority.RENEWALS_PER_BATCH, 1, 0);
    assertThat(authority.expiry().firstDevice())
        .contains(site.clock.instant().plus(Duration.ofDays(7)));
  }

  @Test
  void revocationCoversEveryKeyOfTheDeviceForGood() throws Exception {
    Signer rotated = site.issue("lamp");
    assertThat(keyInUse(lamp.identity())).isPresent();
    assertThat(authority.revoke(lamp.identity())).isEqualTo(2);

    assertThat(keyInUse(lamp.identity())).isEmpty();
    assertThat(site.keyring.isSignedByRevokedKey(early)).isTrue();
    site.clock.advance(Duration.ofDays(4));
    assertThat(authority.renewDue()).isZero();
    assertThatThrownBy(() -> site.verify(early)).hasMessageContaining("expired at 1970");
    assertThatThrownBy(() -> authority.adopt(site.prefix.append("door"), rotated.key()))
        .hasMessageContaining("was revoked");
    assertThat(site.verify(reading(site.issue("lamp"), "/seq=2"))).hasSize(3);
    try (Keyring restarted = Keyring.open(site.database.file(), site.vault)) {
      assertThat(restarted.revokedKeys()).hasSize(2);
    }
  }

  @Test
  void nothingThatWasRolledBackIsEverUsed() {
    assertThatThrownBy(
            () ->
                site.database.atomically(
                    () -> {
                      site.issue("lamp");
                      assertThat(keyInUse(site.issue("door").identity())).isEmpty();
                      throw new IllegalStateException("disk full");
                    }))
        .hasMessage("disk full");
    assertThat(keyInUse(lamp.identity())).contains(lamp.keyName());
  }

  @ParameterizedTest
  @ValueSource(strings = {"/b/f1", "/b/f1/passive", "/b/f1/KEY", "/b/f1/lamp/x", "/b/f2/lamp"})
  void issuesNoKeyThatWouldOwnAnothersNames(String prefix) {
    assertThatThrownBy(() -> authority.issue(Name.parse(prefix), KeyType.ECDSA))
        .hasMessageContaining("cannot be a device's prefix");
  }

  @Test
  void aKeyBelongsToOneDevice() {
    assertThat(authority.adopt(lamp.identity(), lamp.key()).keyName()).isEqualTo(lamp.keyName());
    assertThatThrownBy(() -> authority.adopt(site.prefix.append("door"), lamp.key()))
        .hasMessageContaining("in use as " + lamp.keyName());
  }

  @Test
  void privateKeysAreOnDiskOnlySealed() throws Exception {
    String disk = storeOnDisk();
    assertThat(disk.contains(new String(lamp.key().verifyingKey().encoded(), ISO_8859_1))).isTrue();
    assertThat(disk.contains(new String(lamp.key().toPkcs8(), 36, 30, ISO_8859_1))).isFalse();
    Vault other = Vault.create(folder.resolve("other.key"), new SecureRandom());
    assertThatThrownBy(() -> Keyring.open(site.database.file(), other))
        .isInstanceOf(Vault.WrongKeyException.class);
  }

  @Test
  void anOfflineAnchorLeavesNoTraceAndStillRenewsTheGateway() throws Exception {
    Signer anchor = authority.site().anchorSigner();
    String sealed =
        new String(new KeyTable(site.database).named(anchor.keyName()).get().secret(), ISO_8859_1);
    assertThat(storeOnDisk().contains(sealed)).isTrue();
    assertThat(authority.site().forgetAnchorKey()).isTrue();
    assertThat(storeOnDisk().contains(sealed)).isFalse();

    site.clock.advance(Duration.ofDays(31));
    assertThat(authority.renewDue()).isOne();
    assertThat(authority.expiry().gatewayRenewsItself()).isFalse();
    assertThatThrownBy(() -> site.verify(early)).hasMessageContaining("expired");
    assertThatThrownBy(() -> authority.site().renewGateway(lamp, YEAR))
        .hasMessageContaining("is not this site's anchor");
    authority.site().renewGateway(anchor, YEAR);
    assertThat(site.verify(early)).hasSize(3);
  }

  @Test
  void aSecondGatewayJoinsTheAnchorAndLaterChangesItsKey() throws Exception {
    SiteKeys first = authority.site();
    try (TestKeys second = new TestKeys(folder.resolve("second"), "/b/f2", "/b/f2")) {
      SiteKeys joining = second.authority.site();
      DataPacket door = reading(second.issue("door"), "/seq=1");
      for (boolean newKey : new boolean[] {false, true}) {
        Certificate issued =
            first.certifyOtherGateway(first.anchorSigner(), joining.request(newKey), YEAR);
        if (!newKey) {
          assertThatThrownBy(() -> joining.install(List.of(issued), second.authority.anchor()))
              .hasMessageContaining("is not the anchor");
        }
        joining.install(List.of(issued), authority.anchor());
        second.authority.renewDue();
        assertThat(second.verify(door))
            .extracting(Certificate::name)
            .endsWith(issued.name(), authority.anchor().name());
      }
      assertThat(joining.holdsAnchorKey()).isFalse();
    }
    assertThatThrownBy(
            () -> first.certifyOtherGateway(first.anchorSigner(), first.request(false), YEAR))
        .hasMessageContaining("overlaps");
  }
}
