package dev.phygate.gateway.admin;

import dev.phygate.gateway.pki.Authority;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Secrets;
import dev.phygate.gateway.site.Site;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditTable;
import dev.phygate.store.Database;
import dev.phygate.store.fleet.ImportQueue;
import dev.phygate.trust.Vault;
import java.io.IOException;

/**
 * An operator's connection to a site. Each change is one transaction that includes its audit entry,
 * and a running gateway takes it in before it decides another frame.
 */
public final class Registry implements AutoCloseable {
  private final Site site;
  private final Environment environment;
  private final String operator;
  private final Database database;
  private final Vault vault;

  private Registry(Site site, Environment environment, String operator, Vault vault) {
    this.site = site;
    this.environment = environment;
    this.operator = operator;
    this.vault = vault;
    this.database = site.openStore();
  }

  /** {@code operator} says, in the audit log, who acts. */
  public static Registry open(Site site, Environment environment, String operator)
      throws IOException {
    Registry registry = new Registry(site, environment, operator, site.vault());
    try {
      // Another site's key would seal secrets that the gateway could never open.
      byte[] unused = registry.secrets().phyIdSecret(registry.database);
      new ImportQueue(registry.database).applyAll();
      return registry;
    } catch (RuntimeException e) {
      registry.close();
      throw e;
    }
  }

  public Devices devices() {
    return new Devices(this);
  }

  public Provisioning provisioning() {
    return new Provisioning(this);
  }

  public AddressedDevices addressedDevices() {
    return new AddressedDevices(this);
  }

  public DeviceChanges deviceChanges() {
    return new DeviceChanges(this);
  }

  public Heads heads() {
    return new Heads(this);
  }

  public Site site() {
    return site;
  }

  /** For reading, and for making several changes all or nothing in its transaction. */
  public Database database() {
    return database;
  }

  public Authority authority() {
    return site.authority(database, vault, environment);
  }

  public Secrets secrets() {
    return new Secrets(vault);
  }

  String operator() {
    return operator;
  }

  Environment environment() {
    return environment;
  }

  long nowMs() {
    return environment.clock().millis();
  }

  /** Writes what the operator did into the audit log. */
  public void audit(String event, String device, String head, String detail) {
    new AuditTable(database).add(AuditEntry.action(nowMs(), event, device, head, detail, operator));
    // Otherwise a copy of the site without its -wal file would undo a revocation.
    database.checkpoint();
  }

  @Override
  public void close() {
    database.close();
  }
}
