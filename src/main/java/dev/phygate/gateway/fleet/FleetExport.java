package dev.phygate.gateway.fleet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.gateway.admin.Inventory;
import dev.phygate.store.StoredDevice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes devices as CSV that {@link Sheet} reads back. It holds no secret. */
public final class FleetExport {
  private FleetExport() {}

  public static String csv(Inventory inventory, List<StoredDevice> devices) {
    List<String> labels = Arrays.stream(Column.values()).map(Column::label).toList();
    List<List<String>> rows = new ArrayList<>(List.of(labels));
    for (StoredDevice device : devices) {
      // Its own switch, not the site's: an import must not turn the one into the other.
      ObjectNode cells = inventory.summary(device).put("shadow", device.shadow() ? "on" : "off");
      rows.add(labels.stream().map(label -> cells.path(label).asText("")).toList());
    }
    return Csv.write(rows);
  }
}
