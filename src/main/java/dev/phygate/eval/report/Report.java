package dev.phygate.eval.report;

import static dev.phygate.eval.report.Markup.escape;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;

/** One HTML page that needs no other file and runs no script. */
public record Report(String title, List<Section> sections) {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff;
             max-width: 1000px; margin: 2em auto; padding: 0 1em; }
      h2 { margin-top: 1.8em; border-bottom: 1px solid #ddd; }
      p { max-width: 52em; }
      svg { max-width: 100%; height: auto; vertical-align: top; margin: 0 1em 1em 0; }
      .table { overflow-x: auto; margin-bottom: 1em; }
      table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
      th, td { text-align: left; vertical-align: top; padding: .3em .7em; border-bottom: 1px solid #e4e4e4; }
      th { background: #f4f4f4; }
      </style>
      """;

  String html() {
    StringBuilder html = new StringBuilder(HEAD);
    html.append("<title>" + escape(title) + "</title>\n<h1>" + escape(title) + "</h1>\n");
    for (Section section : sections) {
      html.append("<h2>" + escape(section.title()) + "</h2>\n");
      html.append("<p>" + escape(section.text()) + "</p>\n");
      section.figures().forEach(figure -> html.append(figure.html()));
    }
    return html.append("</html>\n").toString();
  }

  /** Makes a folder for {@link #write}, so that a bad one fails before the work and not after. */
  public static void prepare(Path folder) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new NotDirectoryException(folder.toString());
    }
    Files.createDirectories(folder);
    if (!Files.isWritable(folder)) {
      throw new AccessDeniedException(folder.toString());
    }
  }

  /** Writes the page and, beside it, each figure's numbers as CSV and each plot as SVG. */
  public void write(Path page) throws IOException {
    Files.writeString(page, html());
    for (Section section : sections) {
      for (Figure figure : section.figures()) {
        Files.writeString(page.resolveSibling(figure.name() + ".csv"), figure.data().csv());
        if (figure instanceof Plot) {
          Files.writeString(page.resolveSibling(figure.name() + ".svg"), figure.html());
        }
      }
    }
  }
}
