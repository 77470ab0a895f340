package dev.phygate.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phygate.testing.Run;
import dev.phygate.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyCommandTest {
  @TempDir Path folder;

  @Test
  void surveysRealRecordingsAndCountsASigmfPairOnce() throws IOException {
    Run run =
        Run.phygate(
            "survey",
            "--json",
            "--out",
            folder,
            Shared.path("captures/cable-11a-12.sigmf-meta"),
            Shared.path("captures/cable-11a-12.sigmf-data"),
            Shared.path("captures/cable-11a-24.sigmf-meta"),
            Shared.path("captures/other-1.sigmf-meta"));
    assertThat(run.status()).isZero();
    assertThat(run.json()).hasSize(2);
    JsonNode accessPoint = run.json().get(0);
    assertThat(accessPoint.get("transmitter").asText()).isEqualTo("e8:de:27:90:6e:42");
    assertThat(accessPoint.get("recordings").asInt()).isEqualTo(2);
    assertThat(accessPoint.get("cfo_hz").asDouble()).isCloseTo(-35_300, within(300.0));
    assertThat(accessPoint.get("own_refused").doubleValue()).isZero();
    assertThat(run.json().get(1).get("own_refused").isNull()).isTrue();
    assertThat(run.err()).contains("repeats an earlier recording", "too few frames");
    assertThat(Files.readString(folder.resolve("survey.html")))
        .contains("<svg", "e8:de:27:90:6e:42");
  }

  @Test
  void measurementsAreJudgedOnThePhysicalLayerThatTheyName() throws IOException {
    String line =
        "{'start': 0, 'transmitter': 'hall', 'phy': 'ble', 'cfo_hz': 900, 'modulation_index': 0.51}\n";
    Path file = Files.writeString(folder.resolve("day.jsonl"), line.replace('\'', '"').repeat(8));

    Run run = Run.phygate("survey", file, "--json");

    assertThat(run.json().get(0).path("modulation_index").asDouble()).isCloseTo(0.51, within(1e-6));
    assertThat(Run.phygate("survey", file, "--phy", "wifi").err())
        .contains("one of wifi's features");
  }

  @Test
  void saysWhyWhenNothingDecodes() throws IOException {
    Path silence = Files.write(folder.resolve("silence.raw"), new byte[40_000]);
    Run run = Run.phygate("survey", silence, "--format", "ci16_le", "--rate", "20e6");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("no frame decoded").hasLineCount(1);
  }
}
