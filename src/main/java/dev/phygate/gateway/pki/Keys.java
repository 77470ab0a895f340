package dev.phygate.gateway.pki;

import dev.phygate.ndn.Name;
import dev.phygate.store.Database;
import dev.phygate.store.KeyRow;
import dev.phygate.store.KeyRow.Role;
import dev.phygate.store.KeyRow.State;
import dev.phygate.store.KeyTable;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.Signer;
import dev.phygate.trust.SigningKey;
import dev.phygate.trust.Vault;
import org.jspecify.annotations.Nullable;

/** The key table seen through the vault: rows in, usable keys out. */
record Keys(KeyTable table, Vault vault) {
  Keys(Database database, Vault vault) {
    this(new KeyTable(database), vault);
  }

  /** The anchor or the gateway key in use. */
  KeyRow active(Role role) {
    return table.ofSite(role, State.ACTIVE).stream()
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("the store holds no keys for this site"));
  }

  Signer signer(KeyRow row) {
    byte[] sealed = row.secret();
    if (sealed == null) {
      throw new IllegalStateException("this site does not hold the private key of " + row.name());
    }
    byte[] pkcs8 = vault.unseal(label(row.name()), sealed);
    return new Signer(row.name(), SigningKey.stored(pkcs8, certificate(row).key()));
  }

  void add(Role role, State state, Certificate certificate, @Nullable SigningKey key) {
    Name name = certificate.keyName();
    table.put(
        new KeyRow(
            name,
            role,
            state,
            certificate.key().digest(),
            key == null ? null : vault.seal(label(name), key.toPkcs8()),
            certificate.data().wire(),
            certificate.validity(),
            table.named(name).isPresent()));
  }

  void replaceCertificate(KeyRow row, Certificate certificate) {
    table.put(row.withCertificate(certificate.data().wire(), certificate.validity()));
  }

  void retire(KeyRow row) {
    table.put(row.withState(State.RETIRED).withoutSecret());
  }

  static Certificate certificate(KeyRow row) {
    return Certificate.stored(row.certificate());
  }

  private static String label(Name keyName) {
    return "private key " + keyName;
  }
}
