package dev.sojourn.cli.report;

import dev.sojourn.cli.input.Converters;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --report FILE.html} flag, as a picocli mixin. */
public final class ReportOption {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command = CommandSpec.create();

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      converter = FileConverter.class,
      description = "Write a self-contained report with plots; FILE.svg takes the plots alone.")
  private @Nullable ReportFile file;

  /** Builds and writes the report only if the user asked for one. */
  public void write(Supplier<Report> report) {
    if (file != null) {
      file.write(report.get());
      command.commandLine().getErr().println("Report: " + file.path().toAbsolutePath().normalize());
      command.commandLine().getErr().flush();
    }
  }

  /** For a command that always leaves a report. */
  public void defaultTo(Path path) {
    if (file == null) {
      file = new ReportFile(path);
    }
  }

  static final class FileConverter implements ITypeConverter<ReportFile> {
    @Override
    public ReportFile convert(String text) {
      return Converters.explaining(name -> new ReportFile(Path.of(name)), text);
    }
  }
}
