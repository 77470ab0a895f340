package dev.phygate.ndn.face;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EndpointTest {
  @ParameterizedTest
  @CsvSource({
    "unix:///run/a b.sock, unix:///run/a b.sock",
    "/run/x.sock, unix:///run/x.sock",
    "tcp://localhost, tcp://localhost:6363",
    "tcp6://[::1]:7000, tcp://[::1]:7000"
  })
  void readsAddresses(String uri, String printed) {
    assertThat(Endpoint.parse(uri)).hasToString(printed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "unix://", "udp://localhost", "localhost:6363", "tcp://a:70000"})
  void refusesOthers(String uri) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Endpoint.parse(uri))
        .withMessageContaining("use unix:///PATH or tcp://HOST:PORT");
  }

  @Property(seed = "1", tries = 200)
  void anyTextIsAnAddressOrIsRefused(@ForAll String host) {
    try {
      assertThat(Endpoint.parse("tcp://" + host)).isInstanceOf(Endpoint.Tcp.class);
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("not a forwarder's address");
    }
  }

  @Test
  void searchesAsNdnCxxDoes(@TempDir Path home) throws Exception {
    List<Path> system = List.of(home.resolve("client.conf"));
    Map<String, String> environment = Map.of("HOME", home.toString());
    assertThat(ClientConf.transport(environment, system)).asString().endsWith("/run/nfd/nfd.sock");

    Files.writeString(
        system.get(0), "; transport=unix:///comment\r\ntransport = unix:///system\r\n");
    assertThat(ClientConf.transport(environment, system)).hasToString("unix:///system");

    Files.writeString(
        Files.createDirectory(home.resolve(".ndn")).resolve("client.conf"), "transport=tcp://mine");
    assertThat(ClientConf.transport(environment, system)).hasToString("tcp://mine:6363");

    assertThat(ClientConf.transport(Map.of("NDN_CLIENT_TRANSPORT", "unix:///chosen"), system))
        .hasToString("unix:///chosen");
  }
}
