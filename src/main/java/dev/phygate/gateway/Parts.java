package dev.phygate.gateway;

import dev.phygate.fingerprint.Authenticator;
import dev.phygate.gateway.pki.Authority;
import dev.phygate.gateway.pki.Keyring;
import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.store.HeadTable;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.TemplateTable;
import dev.phygate.trust.Signer;
import dev.phygate.trust.Vault;

/** What the pipeline's stages share. The tables are on the deciding thread's connection. */
record Parts(
    Settings settings,
    Environment environment,
    Metrics metrics,
    Journal journal,
    Secrets secrets,
    Directory directory,
    Authenticator authenticator,
    Authority authority,
    Keyring keyring,
    Database database,
    DeviceTable devices,
    TemplateTable templates,
    ReadingTable readings,
    Calibrations calibrations) {

  static Parts on(
      Database database, Site site, Environment environment, Vault vault, Keyring keyring) {
    Settings settings = site.settings();
    Secrets secrets = new Secrets(vault);
    Metrics metrics = new Metrics();
    return new Parts(
        settings,
        environment,
        metrics,
        new Journal(metrics, environment),
        secrets,
        new Directory(new Namespace(settings.prefix()), secrets, database),
        new Authenticator(settings.fingerprint()),
        site.authority(database, vault, environment),
        keyring,
        database,
        new DeviceTable(database),
        new TemplateTable(database),
        new ReadingTable(database),
        new Calibrations(new HeadTable(database)));
  }

  Signer signerOf(KnownDevice device) throws Refusal {
    return keyring
        .signer(device.prefix())
        .orElseThrow(() -> new Refusal(Outcome.REVOKED, "the device has no signing key"));
  }
}
