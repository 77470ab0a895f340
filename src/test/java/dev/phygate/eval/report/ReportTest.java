package dev.phygate.eval.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.eval.report.Series.Point;
import dev.phygate.eval.report.Series.Style;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @Test
  void outsideTextStaysTextAndAwkwardValuesStillDraw(@TempDir Path folder) throws Exception {
    String hostile = "<script>\"&,";
    List<Series> series =
        List.of(
            new Series(
                hostile, Style.LINE_AND_DOTS, 9, List.of(new Point(1, 0), new Point(1, 2, 0, 3))),
            new Series("none", Style.LINE, 0, List.of()));
    Plot plot = new Plot("plot", hostile, Plot.linear("x"), Plot.log("y"), series);
    Table table = new Table("table", List.of("cell"), List.of(List.of(hostile)));
    new Report(hostile, List.of(new Section(hostile, hostile, List.of(plot, table))))
        .write(folder.resolve("page.html"));

    assertThat(Files.readString(folder.resolve("page.html")))
        .doesNotContain("<script", "NaN", "Infinity");
    assertThat(Files.readAllLines(folder.resolve("plot.csv")))
        .endsWith("\"<script>\"\"&,\",1,2,0,3");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("plot.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains(hostile);
  }
}
