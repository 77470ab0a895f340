package dev.phygate.bench;

import dev.phygate.gateway.admin.SiteFolder;
import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.face.ClientFace;
import dev.phygate.ndn.face.Endpoint;
import dev.phygate.ndn.face.ForwarderFace;
import dev.phygate.ndn.face.Responder;
import dev.phygate.ndn.face.Sockets;
import dev.phygate.testing.Tools;
import dev.phygate.trust.KeyType;
import dev.phygate.trust.Signer;
import dev.phygate.trust.SigningKey;
import io.netty.channel.EventLoop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import net.named_data.jndn.Data;
import net.named_data.jndn.security.KeyChain;
import net.named_data.jndn.security.SafeBag;
import net.named_data.jndn.security.SigningInfo;
import net.named_data.jndn.util.Blob;

/** How fast other NDN software does part of the gateway's work. Run from the project's root. */
public final class Peers {
  private static final Name PREFIX = Name.parse("/bench/site/sensor");

  /** Its signing takes thousands of calls to reach full speed, and fewer would understate it. */
  private static final int JNDN_WARM_UP_SIGNATURES = 10_000;

  private interface Measurement {
    double take(Tools tools) throws Exception;
  }

  private Peers() {}

  /** jNDN's KeyChain as shipped, with ECDSA P-256, on one thread. */
  public static double jndnSignPerSecond(List<DataPacket> packets, Duration duration)
      throws Exception {
    KeyChain keyChain = new KeyChain("pib-memory:", "tpm-memory:");
    // jNDN cannot make an EC key, so it is given one.
    Signer key = newKey();
    var keyName = new net.named_data.jndn.Name(key.keyName().toString());
    keyChain.importSafeBag(
        new SafeBag(
            keyName, new Blob(key.key().toPkcs8()), new Blob(key.key().verifyingKey().encoded())));
    SigningInfo signer =
        new SigningInfo(keyChain.getPib().getIdentity(keyName.getPrefix(-2)).getKey(keyName));
    List<Data> decoded = new ArrayList<>();
    for (DataPacket packet : packets) {
      Data data = new Data();
      data.wireDecode(new Blob(packet.wire()));
      decoded.add(data);
    }
    for (int i = 0; i < JNDN_WARM_UP_SIGNATURES; i++) {
      keyChain.sign(decoded.get(i % decoded.size()), signer);
    }
    long start = System.nanoTime();
    int count = 0;
    while (System.nanoTime() - start < duration.toNanos()) {
      keyChain.sign(decoded.get(count++ % decoded.size()), signer);
    }
    double rate = count * 1e9 / (System.nanoTime() - start);
    if (!key.key()
        .verifyingKey()
        .verifies(DataPacket.parse(decoded.get(0).wireEncode().getImmutableArray()))) {
      throw new IllegalStateException("jNDN did not sign with the ECDSA key");
    }
    return rate;
  }

  /** ndn-cxx's KeyChain on one thread, where its headers and a compiler are installed. */
  public static OptionalDouble ndnCxxSignPerSecond(Duration duration) throws Exception {
    if (!Tools.areOnPath("c++", "pkg-config")
        || new ProcessBuilder("pkg-config", "--exists", "libndn-cxx").start().waitFor() != 0) {
      return OptionalDouble.empty();
    }
    return inScratchHome(
        tools -> {
          Path program = tools.home.resolve("sign");
          List<Object> compile =
              new ArrayList<>(
                  List.of("c++", "-std=c++17", "-O2", "-o", program, "src/bench/cpp/sign.cpp"));
          compile.addAll(
              List.of(
                  tools
                      .run("pkg-config", "--cflags", "--libs", "libndn-cxx")
                      .text()
                      .strip()
                      .split("\\s+")));
          tools.run(compile.toArray());
          return Double.parseDouble(tools.run(program, duration.toMillis()).text());
        });
  }

  /** NFD carrying distinct unsigned 200-byte Data from a producer to a consumer, if installed. */
  public static OptionalDouble nfdForwardPerSecond(Duration duration) throws Exception {
    if (!Tools.areOnPath("nfd")) {
      return OptionalDouble.empty();
    }
    Signer key = newKey();
    Responder producer =
        (interest, reply) ->
            reply.data(DataPacket.unsigned(interest.name(), Duration.ZERO, new byte[200]));
    return inScratchHome(
        tools -> {
          Endpoint nfd = startNfd(tools, UnaryOperator.identity());
          EventLoop loop = Sockets.newLoop("peer");
          try (ForwarderFace face = ForwarderFace.connect(loop, nfd, producer, () -> key)) {
            face.register(PREFIX, 0, 0);
            return InterestLoad.perSecond(
                tools.socket,
                count -> Interest.exactly(PREFIX.append(Component.sequence(count))),
                duration);
          } finally {
            Sockets.stop(loop);
          }
        });
  }

  /**
   * A gateway answering Interests for its readings through NFD, if that is installed. NFD's cache
   * is turned off, so that each Interest reaches the gateway.
   */
  static Optional<InterestLoad.Result> gatewayThroughNfd(
      Path site, List<Name> readings, Duration duration) throws Exception {
    if (!Tools.areOnPath("nfd")) {
      return Optional.empty();
    }
    // NFD would give one answer to two Interests in flight for the same name.
    List<Name> distinct = readings.stream().distinct().toList();
    Path home = Files.createTempDirectory("peer");
    try (Tools tools = new Tools(home)) {
      Endpoint nfd =
          startNfd(tools, text -> text.replaceAll("cs_max_packets \\d+", "cs_max_packets 0"));
      Tools.Running gateway = tools.startPhygate("serve", "--site", site, "--forwarder", nfd);
      awaitAnswer(nfd, Interest.exactly(distinct.get(0)));
      return Optional.of(
          InterestLoad.measure(
              tools.socket,
              count -> Interest.exactly(distinct.get((int) (count % distinct.size()))),
              duration,
              gateway.process().toHandle()));
    } finally {
      SiteFolder.delete(home);
    }
  }

  private static Endpoint startNfd(Tools tools, UnaryOperator<String> edit) throws Exception {
    String configuration =
        Files.readString(Path.of("nfd-config/nfd.conf"))
            .replace("/run/nfd/nfd.sock", tools.socket.toString());
    tools.start(
        "nfd", "-c", Files.writeString(tools.home.resolve("nfd.conf"), edit.apply(configuration)));
    Endpoint nfd = new Endpoint.Unix(tools.socket);
    Tools.eventually("NFD is up", () -> ClientFace.isListening(nfd));
    awaitAnswer(nfd, Interest.freshUnder(Name.parse("/localhost/nfd/rib/list")));
    return nfd;
  }

  private static void awaitAnswer(Endpoint nfd, Interest interest) throws Exception {
    try (ClientFace probe = new ClientFace(nfd)) {
      Tools.eventually(interest.name() + " is answered", () -> probe.fetch(interest).isPresent());
    }
  }

  private static Signer newKey() {
    return Signer.of(PREFIX, SigningKey.generate(KeyType.ECDSA, new SecureRandom()));
  }

  private static OptionalDouble inScratchHome(Measurement measurement) throws Exception {
    Path home = Files.createTempDirectory("peer");
    try (Tools tools = new Tools(home)) {
      return OptionalDouble.of(measurement.take(tools));
    } finally {
      SiteFolder.delete(home);
    }
  }
}
