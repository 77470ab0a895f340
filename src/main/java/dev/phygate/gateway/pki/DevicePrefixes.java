package dev.phygate.gateway.pki;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.Name;
import java.util.Optional;

/** Devices own {@code GATEWAY/NAME} or {@code GATEWAY/passive/NAME}, so no two of them overlap. */
final class DevicePrefixes {
  private static final Component PASSIVE = Component.of("passive");

  private DevicePrefixes() {}

  /** The device prefix that a name would fall under. */
  static Optional<Name> enclosing(Name gateway, Name name) {
    if (name.size() <= gateway.size() || !gateway.isPrefixOf(name)) {
      return Optional.empty();
    }
    int size = gateway.size() + (name.get(gateway.size()).equals(PASSIVE) ? 2 : 1);
    return name.size() < size ? Optional.empty() : Optional.of(name.prefix(size));
  }
}
