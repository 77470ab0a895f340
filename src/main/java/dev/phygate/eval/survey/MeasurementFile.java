package dev.phygate.eval.survey;

import dev.phygate.eval.survey.MeasurementRows.Row;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.Tuning;
import dev.phygate.gateway.fleet.SavedTable;
import dev.phygate.phy.Phy;
import dev.phygate.phy.registry.Phys;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Frames that were measured earlier: the JSON lines of {@code inspect}, or a CSV file with the
 * columns {@code time}, {@code transmitter} and any of a physical layer's features.
 *
 * @param dated false if the times count only from the start of a recording
 */
public record MeasurementFile(List<TimedFrame> frames, boolean dated, List<String> warnings) {
  private static final int MAX_BYTES = 64 << 20;
  private static final int SNIFFED_BYTES = 4096;
  private static final Pattern TABLE_NAME =
      Pattern.compile("(?i).*\\.(csv|tsv|json|jsonl|ndjson|xlsx?|ods)");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final double MAX_MAGNITUDE = 1e12;
  private static final String TIME = "time";
  private static final String START = "start";

  /** Whether a command's argument names such a file, rather than samples. */
  public static boolean isOne(String argument) throws IOException {
    if (TABLE_NAME.matcher(argument).matches()) {
      return true;
    }
    if (argument.contains(".sigmf") || !new File(argument).isFile()) {
      return false;
    }
    try (InputStream in = Files.newInputStream(Path.of(argument))) {
      String start = new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
      return start.replace("\0", "").toLowerCase(Locale.ROOT).contains(MeasurementRows.TRANSMITTER);
    }
  }

  /** {@code encoding} is that of a file that is not Unicode. */
  public static MeasurementFile read(Path file, Phy phy, @Nullable Charset encoding)
      throws IOException {
    List<Row> rows = rows(file, encoding);
    try {
      return of(rows, phy);
    } catch (IOException fault) {
      throw naming(file, fault);
    }
  }

  /** The first physical layer that a row names, as those of {@code inspect} do. */
  public static Optional<Phy> phyIn(Path file, @Nullable Charset encoding) throws IOException {
    return rows(file, encoding).stream().flatMap(row -> phyOf(row).stream()).findFirst();
  }

  private static Optional<Phy> phyOf(Row row) {
    return Phys.ALL.stream().filter(phy -> phy.name().equals(row.cells().get("phy"))).findFirst();
  }

  private static List<Row> rows(Path file, @Nullable Charset encoding) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new IOException(file + " is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
    try {
      return MeasurementRows.of(SavedTable.decode(Files.readAllBytes(file), encoding));
    } catch (IOException fault) {
      throw naming(file, fault);
    }
  }

  private static IOException naming(Path file, IOException fault) {
    return new IOException(file + ": " + fault.getMessage(), fault);
  }

  private static MeasurementFile of(List<Row> all, Phy phy) throws IOException {
    List<String> names = phy.features().all().stream().map(Feature::name).toList();
    List<Row> addressed =
        all.stream()
            .filter(row -> row.cells().containsKey(MeasurementRows.TRANSMITTER))
            .filter(row -> !"false".equalsIgnoreCase(row.cells().get("crc_ok")))
            .toList();
    List<Row> rows =
        addressed.stream()
            .filter(row -> phyOf(row).orElse(phy).equals(phy))
            .filter(row -> names.stream().anyMatch(row.cells()::containsKey))
            .toList();
    if (rows.isEmpty()) {
      throw new IOException(
          "no row has a transmitter and one of %s's features (%s)"
              .formatted(phy.name(), String.join(", ", names)));
    }
    boolean dated =
        rows.stream().allMatch(row -> row.cells().containsKey(TIME))
            || !rows.get(0).cells().containsKey(START);
    List<Instant> times = dated ? dates(rows) : starts(rows, phy);
    List<TimedFrame> frames = new ArrayList<>();
    for (Row row : rows) {
      frames.add(
          new TimedFrame(
              times.get(frames.size()),
              row.cells().getOrDefault(MeasurementRows.TRANSMITTER, ""),
              features(row, phy)));
    }
    // The frames of inspect often have no address, but a table's rows are meant to.
    int leftOut = (rows.get(0).cells().containsKey(START) ? addressed : all).size() - rows.size();
    return new MeasurementFile(
        frames,
        dated,
        leftOut == 0
            ? List.of()
            : List.of(
                "rows left out, with no transmitter or no feature of "
                    + phy.name()
                    + ": "
                    + leftOut));
  }

  /** When a sample was taken, counted from the start of its recording. */
  public static Instant timeOf(double sample, Phy phy) {
    return Instant.EPOCH.plusNanos((long) (sample / phy.sampleRateHz() * 1e9));
  }

  private static List<Instant> dates(List<Row> rows) throws IOException {
    List<Times.Cell> column = new ArrayList<>();
    for (Row row : rows) {
      String text = row.cells().get(TIME);
      if (text == null) {
        throw new IOException("line " + row.line() + " has nothing in the column 'time'");
      }
      column.add(new Times.Cell(row.line(), text));
    }
    return Times.read(column);
  }

  private static List<Instant> starts(List<Row> rows, Phy phy) throws IOException {
    List<Instant> times = new ArrayList<>();
    for (Row row : rows) {
      times.add(timeOf(number(row, START, 0), phy));
    }
    return times;
  }

  private static Features features(Row row, Phy phy) throws IOException {
    Features features =
        new Features(phy.features(), "", number(row, "snr_db", Double.NaN))
            .withClipping(number(row, "clipping", 0))
            .heardAt(new Tuning(magnitude(row, "carrier_hz"), 0));
    for (Feature feature : phy.features().all()) {
      features =
          features.with(
              feature,
              number(row, feature.name(), Double.NaN),
              magnitude(row, feature.trait().deviationKey()));
    }
    return features;
  }

  private static double magnitude(Row row, String column) throws IOException {
    double value = number(row, column, 0);
    if (value < 0) {
      throw refusal(row, column, "cannot be negative");
    }
    return value;
  }

  private static double number(Row row, String column, double ifEmpty) throws IOException {
    String cell = row.cells().get(column);
    if (cell == null) {
      return ifEmpty;
    }
    String text =
        Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('\u2212', '-').replace(" ", "");
    // A cell may repeat the unit that its column's name ends in.
    text = text.replaceFirst("(?i)" + column.substring(column.lastIndexOf('_') + 1) + "$", "");
    if (!NUMBER.matcher(text).matches()) {
      throw refusal(row, column, "is not a plain number");
    }
    if (MAY_BE_THOUSANDS.matcher(text).matches()) {
      throw refusal(
          row,
          column,
          "may have a decimal comma or a thousands separator: save it with a decimal point and no separator");
    }
    double value = Double.parseDouble(text.replace(',', '.'));
    if (Math.abs(value) > MAX_MAGNITUDE) {
      throw refusal(row, column, "is too large");
    }
    return value;
  }

  private static IOException refusal(Row row, String column, String fault) {
    return new IOException(
        "line %d: the %s '%s' %s".formatted(row.line(), column, row.cells().get(column), fault));
  }
}
