package dev.phygate.link.radio;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.phygate.iq.SavedText;
import dev.phygate.link.Addresses;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;

/**
 * What a radio head needs to reach its gateway. Whoever has it can forge any fingerprint.
 *
 * @param gateway the gateway's radio face, as {@code host:port}
 */
public record HeadCredentials(String name, byte[] key, String gateway) {
  public static final int KEY_BYTES = 32;
  private static final int FILE_VERSION = 1;
  private static final int MAX_FILE_BYTES = 64 << 10;

  public HeadCredentials {
    checkName(name);
    if (key.length != KEY_BYTES) {
      throw new IllegalArgumentException("a radio head's key has " + KEY_BYTES + " bytes");
    }
    Addresses.parseUnresolved(gateway);
  }

  /** Returns {@code name} if a head may have it. Such a name is also safe as a file's. */
  public static String checkName(String name) {
    if (!Wire.isName(name)) {
      throw new IllegalArgumentException(
          "'%s' cannot name a radio head: use up to 64 letters, digits, '.', '_' and '-',"
                  .formatted(name)
              + " starting with a letter or digit");
    }
    return name;
  }

  public static HeadCredentials generate(String name, String gateway, SecureRandom random) {
    byte[] key = new byte[KEY_BYTES];
    random.nextBytes(key);
    return new HeadCredentials(name, key, gateway);
  }

  /** Throws only {@link IOException}, whatever the file holds, and never quotes the key. */
  public static HeadCredentials read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder, not a radio head's credentials");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return parse(SavedText.read(in, MAX_FILE_BYTES, file.toString()), file.toString());
    }
  }

  static HeadCredentials parse(String text, String file) throws IOException {
    try {
      JsonNode fields = new TomlMapper().readTree(text.replace('\u00A0', ' ') + "\n");
      if (fields.path("version").asInt(FILE_VERSION) != FILE_VERSION) {
        throw new IOException(file + " was written by another version of phygate");
      }
      String key = field(fields, "key");
      if (!key.matches("\\p{XDigit}{64}")) {
        throw new IllegalArgumentException("the key must be 64 hexadecimal digits");
      }
      return new HeadCredentials(
          field(fields, "name"), HexFormat.of().parseHex(key), field(fields, "gateway"));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String where = at == null ? "" : " at line " + at.getLineNr();
      throw new IOException(file + " is not a radio head's credentials: bad TOML" + where, e);
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  private static String field(JsonNode fields, String name) {
    if (!fields.path(name).isTextual()) {
      throw new IllegalArgumentException("a radio head's credentials need " + name + " = \"...\"");
    }
    return fields.path(name).asText().strip();
  }

  /** Creates or replaces a file, whole or not at all, that only its owner can read. */
  public void write(Path file) throws IOException {
    String text =
        """
        # A phygate radio head's credentials. Whoever has this key can forge any fingerprint.
        version = %d
        name = "%s"
        key = "%s"
        gateway = "%s"
        """
            .formatted(FILE_VERSION, name, HexFormat.of().formatHex(key), gateway.strip());
    Path folder = file.toAbsolutePath().resolveSibling(".");
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.normalize().toString());
    }
    // The JDK creates a temporary file with mode 0600.
    Path draft = Files.createTempFile(folder, ".radio", ".tmp");
    try (FileChannel out = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      for (ByteBuffer rest = StandardCharsets.UTF_8.encode(text); rest.hasRemaining(); ) {
        out.write(rest);
      }
      out.force(true);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  @Override
  public String toString() {
    return "radio head " + name + " of " + gateway;
  }
}
