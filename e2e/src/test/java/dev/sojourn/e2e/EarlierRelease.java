package dev.sojourn.e2e;

import static dev.sojourn.e2e.Installation.NAMESPACE;

import java.nio.file.Path;

/** The images and the chart of a commit in this repository's history. */
record EarlierRelease(Path source, String repository) {

  /** Builds it, unless an earlier run has, and loads its images into the nodes. */
  static EarlierRelease load(String commit) {
    String repository = "localhost/" + commit;
    // The folder gets a line of its own, as Maven does not end its last one.
    String script =
        """
        source=$(./build-commit "$1" -Pimages "-Dimage.repository=$2" ${3:+"$3"} \\
          --projects operator,gateway,scheduler-extender --also-make)
        ./cluster load "$source"/*/target/jib-image.tar
        printf '\\n%s' "$source"
        """;
    String printed =
        Program.script(
                Path.of("."), script, commit, repository, Release.baseImageOption().orElse(""))
            .output();
    return new EarlierRelease(
        Path.of(printed.substring(printed.lastIndexOf('\n') + 1)), repository);
  }

  /**
   * Takes the place of the release under test. That one's namespace goes first, so that all stored
   * state is this release's own. The CRDs outlive an uninstall, and are set back by the install.
   */
  void install(Path values) {
    Program.line("helm uninstall sojourn --namespace %s", NAMESPACE).output();
    Program.line(
            "kubectl delete pods --all --grace-period 1 --wait=false --namespace %s", NAMESPACE)
        .output();
    Program.line("kubectl delete namespace %s --timeout 3m", NAMESPACE).output();
    Program.line(
            "helm install sojourn %s --namespace %s --create-namespace --values %s --set image.repository=%s --wait",
            source.resolve("charts/sojourn"), NAMESPACE, values, repository)
        .output();
  }
}
