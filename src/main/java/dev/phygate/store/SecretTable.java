package dev.phygate.store;

/** Named secrets of the site, sealed by the caller. */
public final class SecretTable {
  private final Database database;

  public SecretTable(Database database) {
    this.database = database;
  }

  public void add(String name, byte[] sealed) {
    database.update("INSERT INTO secrets VALUES (?, ?)", name, sealed);
  }

  public byte[] sealed(String name) {
    return database
        .first("SELECT sealed FROM secrets WHERE name = ?", row -> row.getBytes(1), name)
        .orElseThrow(() -> new StoreException(database.file() + " has lost its " + name));
  }
}
