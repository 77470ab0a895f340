package dev.phygate.ndn.face;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** ndn-cxx's search for the forwarder: the environment, the first client.conf, then the default. */
final class ClientConf {
  static final List<Path> SYSTEM_FILES =
      List.of(Path.of("/usr/local/etc/ndn/client.conf"), Path.of("/etc/ndn/client.conf"));

  private static final int MAX_BYTES = 64 << 10;
  private static final Pattern TRANSPORT =
      Pattern.compile("^[\\ufeff\\h]*transport\\h*=\\h*(\\S+)", Pattern.MULTILINE);

  private ClientConf() {}

  static Endpoint transport(Map<String, String> environment, List<Path> systemFiles) {
    String chosen = environment.getOrDefault("NDN_CLIENT_TRANSPORT", "");
    if (!chosen.isEmpty()) {
      return parse(chosen, "NDN_CLIENT_TRANSPORT");
    }
    Stream<Path> personal =
        Stream.ofNullable(environment.get("HOME")).map(home -> Path.of(home, ".ndn/client.conf"));
    return Stream.concat(personal, systemFiles.stream())
        .filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
        .findFirst()
        .flatMap(ClientConf::transportIn)
        .orElseGet(ClientConf::platformDefault);
  }

  private static Optional<Endpoint> transportIn(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      Matcher line =
          TRANSPORT.matcher(new String(in.readNBytes(MAX_BYTES), StandardCharsets.UTF_8));
      return line.find() ? Optional.of(parse(line.group(1), file.toString())) : Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Endpoint parse(String uri, String origin) {
    try {
      return Endpoint.parse(uri);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("in " + origin + ", " + e.getMessage(), e);
    }
  }

  private static Endpoint platformDefault() {
    boolean linux = "Linux".equals(System.getProperty("os.name"));
    return new Endpoint.Unix(Path.of(linux ? "/run/nfd/nfd.sock" : "/var/run/nfd/nfd.sock"));
  }
}
