package dev.phygate.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.phygate.ndn.Name;
import dev.phygate.ndn.Sha256;
import dev.phygate.trust.Signer;
import dev.phygate.trust.SigningKey;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** What several targets build their seeds from. */
public final class Seeds {
  private static final String P256_PKCS8_START =
      "3041020100301306072a8648ce3d020106082a8648ce3d030107042730250201010420";

  private Seeds() {}

  public static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  public static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** A signer with the same key in every run. */
  public static Signer signer(String identity) throws IOException {
    Name name = Name.parse(identity);
    byte[] pkcs8 = joined(HexFormat.of().parseHex(P256_PKCS8_START), Sha256.of(name.value()));
    return Signer.of(name, SigningKey.fromPkcs8(pkcs8));
  }

  public static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (String name : new TreeSet<>(files.keySet())) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(files.get(name));
      }
    }
    return bytes.toByteArray();
  }
}
