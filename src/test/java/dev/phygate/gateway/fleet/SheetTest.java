package dev.phygate.gateway.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SheetTest {
  private static final String CLEAN = "name,note\nküche,\"north, by the door\"\nlab,\n";
  private static final List<Map<Column, String>> ROWS =
      List.of(
          Map.of(Column.NAME, "küche", Column.NOTE, "north, by the door"),
          Map.of(Column.NAME, "lab", Column.NOTE, ""));

  private static Sheet read(byte[] bytes, Charset encoding) throws IOException {
    return Sheet.read(new ByteArrayInputStream(bytes), encoding);
  }

  private static Sheet read(String text) throws IOException {
    return read(text.getBytes(UTF_8), null);
  }

  private static void assertClean(Sheet sheet) {
    assertThat(sheet.faults()).isEmpty();
    assertThat(sheet.rows()).extracting(Sheet.Row::cells).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "```csv\n" + CLEAN + "```\n",
        "ＮＡＭＥ,note\nküche\0,\"north, by the door\"\nlab",
        "Name;NOTE\r\nküche;north, by the door\r\nlab;\r\n\032",
        "note\tDevice name\rnorth, by the door\tküche\r\tlab",
        "sep=:\nname:note\nküche:north, by the door\nlab",
        "\"sep=;\"\nname;note;;\nküche;north, by the door;;\n;;;\nlab;;;\n\n",
        "5\" sensors, \"phase 1\nName,,\n,,\n,name,note\n,küche,\"north, by the door\"\n,name,note\n,lab\n",
        " name , floor , note \n küche , 1 , \"north, by the door\" \n \n lab , 2 , \u00a0\n"
      })
  void layoutsGiveTheSameRows(String text) throws IOException {
    assertClean(read(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aByteOrderMarkDecides(String encoding) throws IOException {
    assertClean(read(("\uFEFF" + CLEAN).getBytes(encoding), Charset.forName("windows-1252")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16NeedsNoMark(String encoding) throws IOException {
    assertClean(read(CLEAN.getBytes(encoding), null));
  }

  @Test
  void aCodePageIsNamedNotGuessed() throws IOException {
    Charset windows = Charset.forName("windows-1252");
    assertThatThrownBy(() -> read(CLEAN.getBytes(windows), null))
        .hasMessageContainingAll("line 2", "--encoding");
    assertClean(read(CLEAN.getBytes(windows), windows));
  }

  @Test
  void linesAreCountedAsAnEditorDoes() throws IOException {
    Sheet sheet =
        read("Title\r\n\r\nname,note\r\na,\"two\r\nlines\"\r\n\r\nb,x,y\r\nc\r\nd,\"open\r\ne\r\n");
    assertThat(sheet.rows()).extracting(Sheet.Row::line).containsExactly(4, 8);
    assertThat(sheet.faults()).extracting(Fault::line).containsExactly(7, 9);
  }

  @Test
  void whatIsNoListSaysSo() throws IOException {
    assertThatThrownBy(() -> read("PK\3\4xl/")).hasMessageContaining("save the sheet as CSV");
    assertThatThrownBy(() -> read("")).hasMessageContaining("'name' column");
    assertThatThrownBy(() -> read("lobby,hall\n")).hasMessageContaining("'name' column");
    assertThatThrownBy(() -> read(new byte[Sheet.MAX_BYTES + 1], null))
        .hasMessageContaining("limit");
    assertThat(read("name,Name\na,b\n").faults()).extracting(Fault::line).containsExactly(1);
    assertThat(read("name\n" + "a".repeat(Csv.MAX_CELL_CHARS + 1)).faults()).hasSize(1);
    assertThat(read("name\n" + "a\n".repeat(Sheet.MAX_ROWS + 5)).faults())
        .extracting(Fault::line)
        .containsExactly(Sheet.MAX_ROWS + 2);
  }

  @Provide
  Arbitrary<String> awkward() {
    return Arbitraries.strings().withChars("a\u00e9=+-@\uFF1D'\",;|\t\r\n #\\").ofMaxLength(24);
  }

  @Property(seed = "4")
  void cellsComeBackAndAreNeverFormulas(@ForAll("awkward") String text) throws IOException {
    String cell = text.strip();
    String csv = Csv.write(List.of(List.of("name", "note"), List.of("x", cell)));
    assertThat(read(csv).rows().get(0).cell(Column.NOTE)).isEqualTo(SheetText.withLineFeeds(cell));
    assertThat(csv).doesNotContainPattern("(\"x\",|[;\\t\\n])[\\s\"]*[-=+@\uFF1D]");
  }

  @Property(seed = "4")
  void anyBodyGivesRowsOrFaultsOnItsOwnLines(@ForAll("awkward") String body) throws IOException {
    for (String header : List.of("name,note\n", "name\tnote\n")) {
      Sheet sheet = read(header + body);
      int last = 2 + SheetText.lineFeedsIn(SheetText.withLineFeeds(body));
      assertThat(new ImportPlan(sheet, List.of(), false).faults())
          .allSatisfy(fault -> assertThat(fault.line()).isBetween(2, last));
    }
  }

  @Property(seed = "4")
  void anyBytesThrowOnlyIoException(@ForAll byte[] bytes, @ForAll boolean headed) {
    byte[] header = (headed ? "name;shadow\n" : "").getBytes(UTF_8);
    byte[] file = ByteBuffer.allocate(header.length + bytes.length).put(header).put(bytes).array();
    try {
      Sheet sheet = read(file, headed ? Charset.forName("ISO-8859-1") : null);
      assertThat(new ImportPlan(sheet, List.of(), false).steps()).hasSameSizeAs(sheet.rows());
    } catch (IOException refused) {
      assertThat(refused.getMessage()).hasLineCount(1);
    }
  }
}
