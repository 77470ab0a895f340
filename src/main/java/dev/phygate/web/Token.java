package dev.phygate.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.phygate.iq.SavedText;
import dev.phygate.ndn.Sha256;
import dev.phygate.trust.PrivateFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/** A bearer secret. Digests are compared, so timing tells neither its bytes nor its length. */
final class Token {
  private static final int RANDOM_BYTES = 24;
  private static final int MAX_FILE_BYTES = 1024;
  private static final String FORM = "[\\w.~+/=-]{32,256}";

  private final byte[] digest;

  Token(String text) {
    digest = Sha256.of(text.getBytes(UTF_8));
  }

  static String randomText(SecureRandom random) {
    byte[] secret = new byte[RANDOM_BYTES];
    random.nextBytes(secret);
    return HexFormat.of().formatHex(secret);
  }

  /** The token in a file, which is made if it is absent. */
  static Token keptIn(Path file, SecureRandom random) throws IOException {
    // An empty file is what a crash or a full disk leaves of the first attempt.
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.deleteIfExists(file);
      PrivateFile.create(file, (randomText(random) + "\n").getBytes(UTF_8));
    }
    if (PrivateFile.isOpenToOthers(file)) {
      throw new IOException(file + " is open to other users: delete it, and a new token is made");
    }
    try (InputStream in = Files.newInputStream(file)) {
      String text = SavedText.read(in, MAX_FILE_BYTES, file.toString()).strip();
      if (!text.matches(FORM)) {
        throw new IOException(
            file + " must hold 32 to 256 letters and digits: delete it, and a new token is made");
      }
      return new Token(text);
    }
  }

  boolean matches(Token other) {
    return MessageDigest.isEqual(digest, other.digest);
  }
}
