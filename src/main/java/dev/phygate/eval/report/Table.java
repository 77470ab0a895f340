package dev.phygate.eval.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of text under a header. */
public record Table(String name, List<String> header, List<List<String>> rows) implements Figure {
  @Override
  public Table data() {
    return this;
  }

  @Override
  public String html() {
    StringBuilder html = new StringBuilder("<div class=\"table\"><table>\n");
    appendRow(html, "th", header);
    rows.forEach(row -> appendRow(html, "td", row));
    return html.append("</table></div>\n").toString();
  }

  /** Lines of text, with the columns lined up. */
  public List<String> lines() {
    List<List<String>> all = withHeader();
    int[] widths = new int[header.size()];
    Arrays.setAll(widths, i -> all.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    List<String> lines = new ArrayList<>();
    for (List<String> row : all) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  String csv() throws JsonProcessingException {
    return new CsvMapper().writeValueAsString(withHeader());
  }

  private List<List<String>> withHeader() {
    List<List<String>> all = new ArrayList<>(List.of(header));
    all.addAll(rows);
    return all;
  }

  private static void appendRow(StringBuilder html, String tag, List<String> cells) {
    html.append("<tr>");
    cells.forEach(cell -> html.append("<" + tag + ">" + Markup.escape(cell) + "</" + tag + ">"));
    html.append("</tr>\n");
  }
}
