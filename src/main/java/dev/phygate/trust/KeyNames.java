package dev.phygate.trust;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingNames;
import java.util.Arrays;
import java.util.Optional;

/** Keys are named {@code IDENTITY/KEY/id}, and their certificates add {@code /issuer/version}. */
public final class KeyNames {
  private static final int KEY_ID_BYTES = 8;

  private KeyNames() {}

  /** The id is the start of the key's digest, so a device can work out its own key's name. */
  public static Name of(Name identity, VerifyingKey key) {
    return of(identity, Component.of(Component.GENERIC, Arrays.copyOf(key.digest(), KEY_ID_BYTES)));
  }

  public static Name of(Name identity, Component keyId) {
    return identity.append(ReadingNames.KEY, keyId);
  }

  public static Name identityOf(Name keyName) {
    return keyName.prefix(-2);
  }

  /** The key that a KeyLocator means: ndn-cxx writes a certificate's name there, others a key's. */
  public static Optional<Name> inLocator(Name locator) {
    if (isCertificateName(locator)) {
      return Optional.of(locator.prefix(-2));
    }
    return hasMarker(locator, 2) ? Optional.of(locator) : Optional.empty();
  }

  static boolean isCertificateName(Name name) {
    return hasMarker(name, 4);
  }

  private static boolean hasMarker(Name name, int fromEnd) {
    return name.size() >= fromEnd && name.get(-fromEnd).equals(ReadingNames.KEY);
  }
}
