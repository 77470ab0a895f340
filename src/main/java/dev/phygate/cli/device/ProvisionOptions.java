package dev.phygate.cli.device;

import dev.phygate.cli.support.Output;
import dev.phygate.gateway.admin.Provisioning.Provisioned;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.link.device.PhyId;
import dev.phygate.trust.PrivateFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that provision a device, and the output that its firmware is then built with. */
final class ProvisionOptions {
  @Option(
      names = "--provision",
      description =
          "Print a new session key to build into the firmware, for a sensor that cannot hear replies. Any old key stops working.")
  private boolean provision;

  @Option(
      names = "--header",
      paramLabel = "FILE",
      description = "With --provision, write the credentials to this new C header.")
  private @Nullable Path header;

  boolean areGiven() {
    return provision;
  }

  void check() {
    if (header != null && !provision) {
      throw new IllegalArgumentException("--header goes with --provision");
    }
  }

  /** The header is written before the commit, so that no device gets a secret that nobody has. */
  void provision(Registry registry, Supplier<Provisioned> change, Output output, String name) {
    Provisioned provisioned =
        registry
            .database()
            .transaction(
                () -> {
                  Provisioned device = change.get();
                  if (header != null) {
                    writeHeader(header, device);
                  }
                  return device;
                });
    print(output, name, provisioned);
  }

  private static void writeHeader(Path file, Provisioned device) {
    try {
      PrivateFile.create(file, header(device).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void print(Output output, String name, Provisioned device) {
    String secret = HexFormat.of().formatHex(device.keys().secret());
    Instant until = device.learnUntil().truncatedTo(ChronoUnit.SECONDS);
    output.json(
        Output.object()
            .put("name", name)
            .put("prefix", device.prefix().toString())
            .put("epoch", device.epoch())
            .put("phy_id", PhyId.format(device.phyId()))
            .put("session_secret", secret)
            .put("expires", until.toString()));
    output.text(name + " will publish under " + device.prefix());
    if (header == null) {
      output.text("  epoch           " + device.epoch());
      output.text("  PHY-ID          " + PhyId.format(device.phyId()));
      output.text("  session secret  " + secret);
    } else {
      output.text("Its credentials are in " + header + ". Keep that file secret.");
    }
    output.text(
        "Switch it on before "
            + until
            + ". Its radio is learnt from its first frames"
            + (device.epoch() == 0 ? ", which are not published." : "."));
  }

  /**
   * The credentials as a C header. A name's URI is all printable ASCII, with no quote or backslash.
   */
  private static String header(Provisioned device) {
    return """
        /* One device's credentials, written by phygate. Keep this file secret. */
        #ifndef PHYGATE_CREDENTIALS_H
        #define PHYGATE_CREDENTIALS_H

        #define PHYGATE_PREFIX_URI "%s"
        #define PHYGATE_PREFIX %s
        #define PHYGATE_EPOCH %d
        #define PHYGATE_PHY_ID %s
        #define PHYGATE_SESSION_SECRET %s

        #endif
        """
        .formatted(
            device.prefix(),
            braced(device.prefix().value()),
            device.epoch(),
            braced(ByteBuffer.allocate(Long.BYTES).putLong(device.phyId()).array()),
            braced(device.keys().secret()));
  }

  private static String braced(byte[] bytes) {
    return "{" + HexFormat.ofDelimiter(", ").withPrefix("0x").formatHex(bytes) + "}";
  }
}
