package dev.phygate.gateway.fleet;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.csv.CsvParser;
import dev.phygate.fuzz.Parser;
import dev.phygate.fuzz.Scratch;
import dev.phygate.fuzz.Seeds;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;

/** Fuzz targets for lists of devices. */
public final class SheetParsers {
  private SheetParsers() {}

  public static List<Parser> all(Scratch scratch) {
    String exported =
        Csv.write(
            List.of(
                List.of("name", "note", "custody", "shadow", "state", "kind", "mac"),
                List.of("lamp", "=1;+2\n\"é\"", "device", "on", "active", "keyed", "")));
    String saved = "Our sensors\r\n\r\nName;Note\r\nlamp;hall\r\n;\r\nfan;\"a;b\"\r\n";
    byte[][] seeds = {
      Seeds.utf8(exported),
      Seeds.utf8(saved),
      Seeds.utf8("sep=|\nname|note\na|b\n"),
      saved.replace(';', '\t').getBytes(UTF_16)
    };
    return List.of(
        Parser.of("sheet", bytes -> plan(bytes, null), seeds).refusingWith(IOException.class),
        Parser.of(
                "sheet in a code page",
                bytes -> plan(bytes, Charset.forName("windows-1252")),
                Seeds.utf8(saved))
            .refusingWith(IOException.class),
        Parser.ofText("exported cell", SheetParsers::roundTrip, "=1;'+2\n\"a\"\t@b"));
  }

  private static void plan(byte[] bytes, Charset encoding) throws IOException {
    Sheet sheet = Sheet.read(new ByteArrayInputStream(bytes), encoding);
    sheet.ignoredHeadings();
    ImportPlan plan = new ImportPlan(sheet, List.of(), true);
    assertThat(FleetImport.preview(plan)).hasSameSizeAs(sheet.rows());
  }

  private static void roundTrip(String text) throws IOException {
    String cell =
        SheetText.withLineFeeds(text.substring(0, Math.min(text.length(), Csv.MAX_CELL_CHARS / 2)));
    try (CsvParser parser = Csv.reader(Csv.write(List.of(List.of("a", cell))).substring(1), ',')) {
      assertThat(Csv.nextRow(parser)).containsExactly("a", cell);
    }
  }
}
