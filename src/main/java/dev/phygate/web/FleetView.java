package dev.phygate.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.gateway.admin.DeviceNames;
import dev.phygate.gateway.admin.Inventory;
import dev.phygate.gateway.site.Site;
import dev.phygate.store.Database;
import dev.phygate.store.fleet.Overview;
import dev.phygate.store.fleet.Overview.Listing;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Searches, sorts and pages the fleet. Only the rows of one page are described in full. */
final class FleetView {
  private static final int MAX_PAGE_ROWS = 200;
  private static final int PADDED_DIGITS = 12;
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private enum Show {
    ALL,
    ACTIVE,
    PENDING,
    SUSPENDED,
    RETIRED,
    REVOKED,
    SHADOW
  }

  private enum Kind {
    ALL,
    KEYED,
    BOUGHT,
    PASSIVE
  }

  private enum Sort {
    NAME,
    STATE,
    LAST_SEEN,
    CERTIFICATE
  }

  private enum Order {
    ASCENDING,
    DESCENDING
  }

  private record Row(Listing device, String sortName) {}

  private final boolean siteShadow;
  private final Overview overview;
  private final Inventory inventory;

  FleetView(Site site, Database database) {
    siteShadow = site.settings().policy().shadow();
    overview = new Overview(database);
    inventory = new Inventory(site, database);
  }

  ObjectNode page(Request request) {
    String search = DeviceNames.normal(request.parameter("search")).toLowerCase(Locale.ROOT);
    Show show = Request.choice(request.parameter("show"), Show.ALL);
    Kind kind = Request.choice(request.parameter("kind"), Kind.ALL);
    String head = request.parameter("radio");
    Set<String> atHead = head.isEmpty() ? Set.of() : overview.learntAt(head);
    Comparator<Row> order = order(Request.choice(request.parameter("sort"), Sort.NAME));
    boolean descending =
        Request.choice(request.parameter("order"), Order.ASCENDING) == Order.DESCENDING;
    List<Row> found =
        overview.listings().stream()
            .filter(device -> isShown(device, show) && mentions(device, search))
            .filter(device -> kind == Kind.ALL || device.kind().equals(Request.label(kind)))
            .filter(device -> head.isEmpty() || atHead.contains(device.name()))
            .map(device -> new Row(device, sortName(device.name())))
            .sorted(descending ? order.reversed() : order)
            .toList();
    ObjectNode json = Response.object().put("total", found.size());
    ArrayNode rows = json.putArray("devices");
    found.stream()
        .skip(request.number("offset", 0, Integer.MAX_VALUE))
        .limit(request.number("limit", 50, MAX_PAGE_ROWS))
        .forEach(row -> rows.add(inventory.summary(inventory.named(row.device().name()))));
    return json;
  }

  private boolean isShown(Listing device, Show show) {
    return switch (show) {
      case ALL -> true;
      case ACTIVE, PENDING, SUSPENDED, RETIRED, REVOKED ->
          device.state().equals(Request.label(show));
      case SHADOW ->
          (siteShadow || device.shadow())
              && device.kind().equals("keyed")
              && !Set.of("retired", "revoked").contains(device.state());
    };
  }

  private static boolean mentions(Listing device, String search) {
    return String.join("\n", device.name(), device.note(), device.macAddress())
        .toLowerCase(Locale.ROOT)
        .contains(search);
  }

  private Comparator<Row> order(Sort sort) {
    Map<String, Instant> expiries = new HashMap<>();
    Comparator<Row> first =
        switch (sort) {
          case NAME -> Comparator.comparing(Row::sortName);
          case STATE -> Comparator.comparing(row -> row.device().state());
          case LAST_SEEN -> Comparator.comparingLong(row -> row.device().lastSeenMs());
          case CERTIFICATE ->
              Comparator.comparing(
                  row -> expiries.computeIfAbsent(row.device().name(), this::expiry));
        };
    return first.thenComparing(Row::sortName).thenComparing(row -> row.device().name());
  }

  private Instant expiry(String name) {
    return inventory.certificateExpiry(inventory.named(name)).orElse(Instant.MAX);
  }

  /** Puts room-9 before room-10. */
  private static String sortName(String name) {
    return NUMBER
        .matcher(name.toLowerCase(Locale.ROOT))
        .replaceAll(
            number -> "0".repeat(Math.max(0, PADDED_DIGITS - number.group().length())) + "$0");
  }
}
