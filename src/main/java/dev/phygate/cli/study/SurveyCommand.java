package dev.phygate.cli.study;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.cli.radio.FrameScan;
import dev.phygate.cli.radio.RecordingOptions;
import dev.phygate.cli.support.Output;
import dev.phygate.eval.report.Report;
import dev.phygate.eval.report.Table;
import dev.phygate.eval.survey.HeardTransmitter;
import dev.phygate.eval.survey.MeasurementFile;
import dev.phygate.eval.survey.Survey;
import dev.phygate.eval.survey.SurveyReport;
import dev.phygate.eval.survey.Tally;
import dev.phygate.eval.survey.TimedFrame;
import dev.phygate.eval.survey.Timeline;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.FingerprintSettings;
import dev.phygate.fingerprint.decision.Authenticator;
import dev.phygate.phy.Frame;
import dev.phygate.phy.Phy;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "survey",
    description = {
      "Say whether the radios in some recordings, or in a table of measurements, can be told apart at the default settings.",
      "Use one receiver for all, and power-cycle the radios between recordings."
    },
    footer = {
      "  phygate survey monday.sigmf-meta tuesday.sigmf-meta --out survey",
      "  phygate survey offsets.csv --steady"
    })
public final class SurveyCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private RecordingOptions recording;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = {
        RecordingOptions.FILE_HELP,
        "Or measurements: the JSON lines of inspect, or a CSV file with the columns time, transmitter and any features."
      })
  private List<String> files = List.of();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write survey.html there, with plots, and the figures as CSV and SVG.")
  private @Nullable Path folder;

  @Option(
      names = "--steady",
      description = "Judge the frames in order of time, under the rule for radios that stay on.")
  private boolean steady;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of a table that is not Unicode, such as windows-1252.")
  private @Nullable Charset encoding;

  @Override
  public Integer call() throws IOException {
    if (folder != null) {
      Report.prepare(folder);
    }
    Survey survey = survey();
    SurveyReport report = new SurveyReport(survey);
    survey.transmitters().forEach(one -> output.json(json(one, survey)));
    print(report.features());
    print(report.rates());
    if (!survey.confusable().isEmpty()) {
      print(report.pairs());
    }
    output.text(report.conclusion());
    report.warnings().forEach(warning -> output.note("warning: " + warning));
    if (folder != null) {
      Path page = folder.resolve("survey.html");
      report.report().write(page);
      output.note("The report is " + page);
    }
    return 0;
  }

  private Survey survey() throws IOException {
    boolean replays = steady;
    for (String file : files) {
      if (MeasurementFile.isOne(file)) {
        replays = true;
        MeasurementFile.phyIn(Path.of(file), encoding).ifPresent(recording::phyOr);
      }
    }
    Phy phy = recording.phy();
    Tally tally = new Tally(phy);
    Timeline timeline = new Timeline();
    for (String file : files) {
      if (MeasurementFile.isOne(file)) {
        MeasurementFile table = MeasurementFile.read(Path.of(file), phy, encoding);
        tally.add(file, table);
        timeline.add(table.frames(), table.dated());
      } else {
        timeline.add(listen(file, tally, replays), false);
      }
    }
    if (tally.isEmpty()) {
      throw new IOException(tally.warnings().get(0));
    }
    return replays
        ? Survey.replaying(timeline, tally, steady)
        : Survey.of(tally, new Authenticator(FingerprintSettings.defaultsFor(phy.features())));
  }

  /**
   * Adds a recording to the tally, which keeps a sample. It returns every frame if {@code keeps}.
   */
  private List<TimedFrame> listen(String file, Tally tally, boolean keeps) throws IOException {
    List<TimedFrame> kept = new ArrayList<>();
    Consumer<Frame> sink =
        frame ->
            frame
                .transmitter()
                .ifPresent(
                    sender -> {
                      Features features = frame.measure();
                      if (tally.add(sender, features) && keeps) {
                        kept.add(
                            new TimedFrame(
                                MeasurementFile.timeOf((double) frame.start(), recording.phy()),
                                sender,
                                features));
                      }
                    });
    tally.startRecording(file);
    FrameScan.Result scan = FrameScan.run(recording, file, output, sink);
    tally.endRecording(
        scan.goodFrames() == 0 ? scan.summary() : file + ": no frame has a sender's address");
    return kept;
  }

  private void print(Table table) {
    table.lines().forEach(output::text);
    output.text("");
  }

  private static ObjectNode json(Survey.Transmitter transmitter, Survey survey) {
    HeardTransmitter heard = transmitter.heard();
    Survey.Enrolled enrolled = transmitter.enrolled();
    ObjectNode json =
        Output.object()
            .put("transmitter", heard.address())
            .put("frames", heard.count())
            .put("recordings", heard.recordings().size())
            .put("snr_db", known(heard.medianSnrDb()));
    for (Feature feature : survey.features().all()) {
      String key = feature.name();
      json.put(key, known(heard.mean(feature))).put(key + "_spread", known(heard.spread(feature)));
    }
    json.put("enrollable", enrolled != null)
        .put("own_refused", enrolled == null ? null : known(enrolled.ownersRefused()))
        .put("others_accepted", enrolled == null ? null : known(enrolled.othersAccepted()))
        .put("strangers_accepted", enrolled == null ? null : known(enrolled.strangersAccepted()));
    ArrayNode confusable = json.putArray("confusable_with");
    for (Survey.Pair pair : survey.confusable()) {
      if (pair.one().equals(heard.address())) {
        confusable.add(pair.other());
      } else if (pair.other().equals(heard.address())) {
        confusable.add(pair.one());
      }
    }
    transmitter.warnings().forEach(json.putArray("warnings")::add);
    return json;
  }

  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
