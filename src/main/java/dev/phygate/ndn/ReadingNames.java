package dev.phygate.ndn;

import java.util.Optional;

/** What a device may not publish, because the gateway's own packets look like it. */
public final class ReadingNames {
  /** Leaves room for a name to stand in both the name and the content of a discovery packet. */
  public static final int MAX_NAME_BYTES = 1024;

  /** Marks the names of keys and certificates. */
  public static final Component KEY = Component.of("KEY");

  private ReadingNames() {}

  /** Why the gateway must not sign this packet, if it must not. Its prefix is not checked here. */
  public static Optional<String> refusal(DataPacket reading) {
    return reading.metaInfo().contentType() == MetaInfo.KEY
        ? Optional.of("ContentType KEY is reserved for certificates")
        : refusal(reading.name());
  }

  /** Why this cannot name a reading, a device or a gateway, if it cannot. */
  public static Optional<String> refusal(Name name) {
    if (name.valueLength() > MAX_NAME_BYTES) {
      return Optional.of("the name is longer than " + MAX_NAME_BYTES + " bytes");
    }
    for (int i = 0; i < name.size(); i++) {
      if (isReserved(name.get(i))) {
        return Optional.of("the component " + name.get(i) + " is reserved for the gateway");
      }
    }
    return Optional.empty();
  }

  /** KEY, keywords such as {@code 32=metadata}, and digests. */
  public static boolean isReserved(Component component) {
    return component.type() == Component.KEYWORD
        || Component.isDigest(component.type())
        || component.equals(KEY);
  }
}
