package dev.phygate.gateway.pki;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.store.Database;
import dev.phygate.testing.FakeClock;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.KeyType;
import dev.phygate.trust.Signer;
import dev.phygate.trust.Validator;
import dev.phygate.trust.Vault;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;

/** A site's store and keys in a folder, on a fake clock. */
public final class TestKeys implements AutoCloseable {
  public final FakeClock clock = new FakeClock();
  public final Name prefix;
  public final Database database;
  public final Vault vault;
  public final Authority authority;
  public final Keyring keyring;

  public TestKeys(Path folder, String gatewayPrefix, String anchorName) throws IOException {
    SecureRandom random = new SecureRandom();
    prefix = Name.parse(gatewayPrefix);
    database = Database.create(Files.createDirectories(folder).resolve("store.db"));
    vault = Vault.create(folder.resolve("site.key"), random);
    authority = new Authority(database, vault, clock, random, Lifetimes.DEFAULT);
    authority.createSite(prefix, Name.parse(anchorName));
    keyring = Keyring.open(database.file(), vault);
  }

  public Signer issue(String device) {
    return authority.issue(prefix.append(device), KeyType.ECDSA);
  }

  public static DataPacket reading(Signer device, String suffix) {
    Name name = device.identity().append(Name.parse(suffix));
    return device.sign(
        DataPacket.unsigned(name, Duration.ofSeconds(10), suffix.getBytes(StandardCharsets.UTF_8)));
  }

  /** Verifies as a validator that has cached nothing and knows no revocation would. */
  List<Certificate> verify(DataPacket data) throws IOException {
    return new Validator(
            authority.anchor(),
            interest -> keyring.certificate(interest.name()),
            clock,
            Validator.Revocation.SKIP)
        .verify(data);
  }

  @Override
  public void close() {
    keyring.close();
    database.close();
  }
}
