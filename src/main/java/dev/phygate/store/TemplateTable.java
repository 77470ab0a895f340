package dev.phygate.store;

import dev.phygate.fingerprint.Template;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Each device's fingerprint templates, one for each head that it was enrolled at. */
public final class TemplateTable {
  /** A template and whose it is. */
  public record Owned(long device, String deviceName, Template template) {}

  private final Database database;

  public TemplateTable(Database database) {
    this.database = database;
  }

  /** A device's templates by head. */
  public Map<String, Template> of(long device) {
    Map<String, Template> byHead = new TreeMap<>();
    database
        .list(
            "SELECT head, template FROM templates WHERE device = ?",
            row -> Map.entry(row.getString(1), Template.fromBytes(row.getBytes(2))),
            device)
        .forEach(entry -> byHead.put(entry.getKey(), entry.getValue()));
    return byHead;
  }

  public List<String> headsOf(long device) {
    return database.list(
        "SELECT head FROM templates WHERE device = ?", row -> row.getString(1), device);
  }

  /** The templates at one head of all devices that are not revoked. */
  public List<Owned> at(String head) {
    return database.list(
        "SELECT device, name, template FROM templates JOIN devices ON id = device"
            + " WHERE head = ? AND NOT revoked",
        row -> new Owned(row.getLong(1), row.getString(2), Template.fromBytes(row.getBytes(3))),
        head);
  }

  public void put(long device, String head, Template template) {
    database.update(
        "INSERT OR REPLACE INTO templates VALUES (?, ?, ?)", device, head, template.toBytes());
  }

  public void removeAll(long device) {
    database.update("DELETE FROM templates WHERE device = ?", device);
  }
}
