package dev.phygate.gateway.admin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.store.AuditEntry;
import java.time.Instant;
import java.util.Locale;

/** An audit entry as JSON, for {@code log} and the dashboard. */
public final class AuditJson {
  private AuditJson() {}

  public static ObjectNode of(AuditEntry entry) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("time", Instant.ofEpochMilli(entry.timeMs()).toString())
            .put("kind", entry.kind().name().toLowerCase(Locale.ROOT))
            .put("event", entry.event())
            .put("device", entry.device())
            .put("radio", entry.head())
            .put("detail", entry.detail());
    AuditEntry.Measurement seen = entry.measurement();
    if (seen != null) {
      json.put("verdict", seen.verdict().name().toLowerCase(Locale.ROOT))
          .put("image_re", seen.imageRe())
          .put("image_im", seen.imageIm())
          .put("cfo_hz", seen.cfoHz())
          .put("snr_db", seen.snrDb());
    }
    return json;
  }
}
