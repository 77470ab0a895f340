package dev.phygate.store;

import dev.phygate.fingerprint.template.Template;
import dev.phygate.fingerprint.template.TemplateBytes;
import dev.phygate.phy.Phy;
import dev.phygate.phy.registry.Phys;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** The fingerprint templates. Each belongs to a device, a radio head and a physical layer. */
public final class TemplateTable implements TemplateStore {
  /** A template from format 1 has an empty PHY, and serves both that existed then. */
  private static final String ON_PHY =
      "(templates.phy = ?1 OR templates.phy = '' AND ?1 IN ('wifi', 'ofdm512'))";

  private static final String SELECT =
      "SELECT id, name, coalesce(nullif(templates.phy, ''), 'wifi'), head, template FROM templates JOIN devices ON id = templates.device ";

  private static final String IN_USE_AT_HEAD =
      ON_PHY + " AND head = ?2 AND NOT revoked AND standing <> 'RETIRED'";

  /** A template, and whose it is. */
  public record Owned(long device, String deviceName, Phy phy, String head, Template template) {}

  private final Database database;

  public TemplateTable(Database database) {
    this.database = database;
  }

  @Override
  public Map<String, Template> of(long device, Phy phy) {
    Map<String, Template> byHead = new TreeMap<>();
    database
        .list(
            "SELECT head, template FROM templates WHERE device = ?2 AND " + ON_PHY,
            row -> Map.entry(row.getString(1), TemplateBytes.read(row.getBytes(2))),
            phy.name(),
            device)
        .forEach(entry -> byHead.put(entry.getKey(), entry.getValue()));
    return byHead;
  }

  /** A device's templates on every physical layer. */
  public List<Owned> of(long device) {
    return database.list(SELECT + "WHERE id = ? ORDER BY head, 3", TemplateTable::read, device);
  }

  /** Hands on the templates at one head of devices that are not revoked, those seen last first. */
  public void forRecentAt(String head, Phy phy, int limit, Consumer<Owned> action) {
    database.forEach(
        SELECT
            + "LEFT JOIN activity USING (device) WHERE "
            + IN_USE_AT_HEAD
            + " ORDER BY last_seen_ms DESC LIMIT ?3",
        TemplateTable::read,
        action,
        phy.name(),
        head,
        limit);
  }

  /**
   * All of those, in no order. Holding a large fleet's at once makes the garbage collector pause.
   */
  public void forEachAt(String head, Phy phy, Consumer<Owned> action) {
    database.forEach(
        SELECT + "WHERE " + IN_USE_AT_HEAD, TemplateTable::read, action, phy.name(), head);
  }

  /** Templates that have not been compared with their neighbours since they were enrolled. */
  public List<Owned> uncompared(int limit) {
    return database.list(SELECT + "WHERE NOT compared LIMIT ?", TemplateTable::read, limit);
  }

  @Override
  public void update(long device, Phy phy, String head, Template template) {
    database.updateSoon(
        "templates",
        "UPDATE templates SET phy = ?1, template = ?4 WHERE device = ?2 AND head = ?3 AND "
            + ON_PHY,
        phy.name(),
        device,
        head,
        TemplateBytes.write(template));
  }

  /**
   * Stores the outcome of a comparison between neighbours, which says nothing of a template's PHY.
   */
  public void setCompared(long device, Phy phy, String head, Template template, boolean finished) {
    database.update(
        "UPDATE templates SET template = ?4, compared = compared OR ?5 WHERE device = ?2 AND head = ?3 AND "
            + ON_PHY,
        phy.name(),
        device,
        head,
        TemplateBytes.write(template),
        finished);
  }

  @Override
  public void enrol(long device, Phy phy, String head, Template template) {
    database.update(
        "DELETE FROM templates WHERE device = ?2 AND head = ?3 AND " + ON_PHY,
        phy.name(),
        device,
        head);
    database.update(
        "INSERT INTO templates VALUES (?, ?, ?, 0, ?)",
        device,
        phy.name(),
        head,
        TemplateBytes.write(template));
  }

  @Override
  public Set<String> removeAll(long device) {
    return new TreeSet<>(
        database.list(
            "DELETE FROM templates WHERE device = ? RETURNING head",
            row -> row.getString(1),
            device));
  }

  private static Owned read(ResultSet row) throws SQLException {
    return new Owned(
        row.getLong(1),
        row.getString(2),
        Phys.named(row.getString(3)),
        row.getString(4),
        TemplateBytes.read(row.getBytes(5)));
  }
}
