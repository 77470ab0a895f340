package dev.phygate.gateway.pki;

import dev.phygate.trust.Certificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The two public files that consumers need in order to trust a site. */
public final class TrustFiles {
  public static final String ANCHOR = "anchor.cert";
  public static final String VALIDATOR = "validator.conf";

  private static final String VALIDATOR_TEXT =
      """
      ; An ndn-cxx ValidatorConfig for the readings under %s.
      ; A packet is good if its signer's identity is a prefix of its name, and so on up to the
      ; anchor. Keep anchor.cert beside this file. ndn-cxx does not check revocation.
      rule
      {
        id "each signer owns what it signs"
        for data
        checker
        {
          type hierarchical
          sig-type ecdsa-sha256
        }
        checker
        {
          type hierarchical
          sig-type rsa-sha256
        }
      }
      trust-anchor
      {
        type file
        file-name "anchor.cert"
      }
      """;

  private TrustFiles() {}

  /** Writes the anchor in ndnsec's format, and a validator configuration that trusts it. */
  public static void write(Path folder, Certificate anchor) throws IOException {
    replace(folder.resolve(ANCHOR), anchor.toBase64());
    replace(folder.resolve(VALIDATOR), VALIDATOR_TEXT.formatted(anchor.identity()));
  }

  private static void replace(Path file, String text) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.writeString(draft, text);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
