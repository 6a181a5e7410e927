package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** A reader can find each page, and every link leads somewhere. Needs no cluster. */
class ManualTest {
  private static final String RELATIVE_LINK = "]\\(([^):\\s]+)\\)";

  @Test
  void theReadmeLeadsToTheDemosPictureAndToEachTopic() {
    assertThat(Manual.find(Path.of("../README.md"), "]\\(docs/([a-z-]+)\\.(md|svg)\\)"))
        .contains("demo", "getting-started", "how-it-works", "api", "cli", "operations")
        .contains("models", "benchmarks", "comparison", "contributing", "adopting", "security");
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    assertThat(Manual.pages())
        .allSatisfy(
            page ->
                assertThat(Manual.find(page, RELATIVE_LINK))
                    .filteredOn(link -> !resolves(page, link))
                    .as("the broken links of %s", page)
                    .isEmpty());
  }

  private static boolean resolves(Path page, String link) {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
  }

  /** As GitHub derives them from the headings. */
  private static List<String> anchors(Path page) {
    return Manual.find(page, "(?m)^#+ (.+)").stream()
        .map(
            title ->
                title.toLowerCase(Locale.ROOT).replaceAll("(?U)[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
