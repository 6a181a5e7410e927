package dev.sojourn.cli.report;

import dev.sojourn.cli.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Where a report goes. It is checked when it is named, so that no long run ends in a refusal. */
record ReportFile(Path path) {
  ReportFile {
    if (!path.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(html?|svg)")) {
      throw new BadInputException("the report's name must end in .html or .svg: " + path);
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new BadInputException("cannot write " + path + ": no such folder");
    }
    if (Files.isDirectory(path) || !Files.isWritable(Files.exists(path) ? path : folder)) {
      throw new BadInputException("cannot write " + path + ": not a writable file");
    }
  }

  void write(Report report) {
    boolean picture = path.toString().toLowerCase(Locale.ROOT).endsWith(".svg");
    try {
      Files.writeString(path, picture ? report.svg() : report.html());
    } catch (IOException e) {
      throw new BadInputException("cannot write " + path + ": " + e.getMessage(), e);
    }
  }
}
