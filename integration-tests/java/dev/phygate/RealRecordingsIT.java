package dev.phygate;

import static dev.phygate.testing.Run.phygate;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phygate.testing.GatewayProcess;
import dev.phygate.testing.Run;
import dev.phygate.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real access point's frames, the whole way from recordings to a verified reading. */
@Timeout(180)
class RealRecordingsIT {
  @TempDir Path site;

  private static Path capture(String name) {
    return Shared.path("captures/" + name + ".sigmf-meta");
  }

  private static Run succeeds(Object... args) {
    Run run = phygate(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  @BeforeEach
  void enrolTheAccessPoint() {
    Path first = capture("cable-11a-6");
    succeeds("init", "--site", site, "--prefix", "/test/site", "--port", 0);
    succeeds(
        "device",
        "add",
        "ap",
        "--site",
        site,
        "--mac",
        "e8:de:27:90:6e:42",
        "--from",
        first,
        capture("cable-11a-12"),
        capture("cable-11a-24"));
  }

  @Test
  void aReadingVerifiesBeforeAndAfterTheGatewayIsKilled() throws Exception {
    JsonNode before;
    try (GatewayProcess gateway = GatewayProcess.serve(site)) {
      succeeds("radio", "run", capture("cable-11a-48"), "--site", site);
      before = latest();
      gateway.kill();
    }
    assertThat(before.path("verified").asBoolean()).isTrue();
    assertThat(before.path("name").asText()).startsWith("/test/site/passive/ap/t=");
    assertThat(before.path("chain")).hasSize(3);
    assertThat(before.path("content_base64").asText()).isNotEmpty();
    try (GatewayProcess unused = GatewayProcess.serve(site)) {
      assertThat(latest()).isEqualTo(before);
      Run second = phygate("serve", "--site", site, "--forwarder", "none");
      assertThat(second.status()).isEqualTo(1);
      assertThat(second.err()).contains("another gateway is already running");
    }
  }

  @Test
  void noFrameOfAnotherRadioPasses() {
    for (int i = 1; i <= 9; i++) {
      assertThat(verdicts("other-" + i)).isNotEmpty().doesNotContain("accept");
    }
    assertThat(verdicts("cable-11a-48"))
        .filteredOn("accept"::equals)
        .hasSizeGreaterThanOrEqualTo(9);
  }

  private List<String> verdicts(String recording) {
    return succeeds("device", "check", "ap", capture(recording), "--site", site, "--json")
        .json()
        .stream()
        .map(frame -> frame.path("verdict").asText())
        .toList();
  }

  private JsonNode latest() {
    String prefix =
        succeeds("device", "show", "ap", "--site", site, "--json")
            .json()
            .get(0)
            .path("prefix")
            .asText();
    return succeeds("get", prefix, "--latest", "--site", site, "--json").json().get(0);
  }
}
