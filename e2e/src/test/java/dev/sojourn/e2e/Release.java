package dev.sojourn.e2e;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What {@code ./release} makes of the last commit, away from the clone in which it was built. */
record Release(Path folder, String version) {
  static final String REPOSITORY = "localhost/released";

  static Release buildIn(Path folder) throws IOException {
    cloneInto(folder.resolve("source"));
    Program.script(
            folder,
            """
            KUBE_VERSION=1.36.5 source/release "$1" ${2:+"$2"}
            mv source/target/release files
            rm -rf source
            tar -xzf files/sojourn-cli-*.tar.gz
            """,
            REPOSITORY,
            baseImageOption().orElse(""))
        .output();
    String chart = Files.readString(Path.of(Installation.CHART, "Chart.yaml"));
    return new Release(folder, chart.replaceAll("(?s).*\nappVersion: (\\S+).*", "$1"));
  }

  /** For Maven. As in e2e/cluster, the local cluster brings its own Java. */
  static Optional<String> baseImageOption() {
    return Optional.ofNullable(System.getenv("IMAGES"))
        .map(images -> "-Dimage.base=tar://" + images + "/java.tar");
  }

  static void cloneInto(Path folder) {
    String checkout = Path.of("..").toAbsolutePath().normalize().toUri().toString();
    Program.line("git clone --quiet %s %s", checkout, folder).output();
  }

  Path image(String name) {
    return file("image-" + name + "-%s.tar");
  }

  Path chart() {
    return file("sojourn-%s.tgz");
  }

  String manifests() {
    try {
      return Files.readString(file("sojourn-%s.yaml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The unpacked archive. */
  Path commandLine() {
    return folder.resolve("sojourn-" + version);
  }

  private Path file(String pattern) {
    return folder.resolve("files").resolve(pattern.replace("%s", version));
  }
}
