package dev.sojourn.cli.report;

import dev.sojourn.cli.output.TextTable;
import java.util.ArrayList;
import java.util.List;

/** One HTML page that loads nothing else. Parts appear in the order in which they are added. */
public final class Report {
  private static final String STYLE =
      """
      body{font:15px/1.5 system-ui,Helvetica,Arial,sans-serif;color:#222;background:#fff;
        max-width:860px;margin:2.5em auto;padding:0 1em}
      h1{font-size:1.7em;margin:0 0 .4em}
      h2{font-size:1.1em;margin:1.8em 0 .4em}
      svg{display:block;width:100%;margin:1em 0}
      table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
      th,td{text-align:left;vertical-align:top;padding:.3em 1.6em .3em 0;border-bottom:1px solid #e6e8eb}
      th{border-color:#888}
      """;

  private final String title;
  private final Markup body = new Markup();
  private final List<Plot> plots = new ArrayList<>();

  public Report(String title) {
    this.title = title;
  }

  public Report heading(String text) {
    body.add("<h2>%s</h2>", text);
    return this;
  }

  public Report paragraph(String text) {
    body.add("<p>%s</p>", text);
    return this;
  }

  /** Add the plot's curves first: it is drawn now. */
  public Report plot(Plot plot) {
    plots.add(plot);
    body.add("%s", PlotDrawing.draw(List.of(plot)));
    return this;
  }

  public Report table(String heading, TextTable table) {
    heading(heading);
    body.add("<table>");
    addRow("<th>%s</th>", table.header());
    table.rows().forEach(row -> addRow("<td>%s</td>", row));
    body.add("</table>");
    return this;
  }

  String html() {
    Markup head = new Markup().add("<title>%s</title>", title);
    return "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
        + "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
        + head
        + "<style>\n"
        + STYLE
        + "</style></head>\n"
        + new Markup().add("<body><h1>%s</h1>%s</body></html>", title, body);
  }

  /** The plots alone, as one picture. */
  String svg() {
    return PlotDrawing.draw(plots).toString();
  }

  private void addRow(String cellTemplate, List<String> cells) {
    if (!cells.isEmpty()) {
      body.add("<tr>");
      cells.forEach(cell -> body.add(cellTemplate, cell));
      body.add("</tr>");
    }
  }
}
