package dev.sojourn.e2e;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the modules to their one-way dependencies. Needs no cluster. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/dev/sojourn/e2e/"))
          .importPackages("dev.sojourn");

  private static final String MODULES =
      "runtime crds queueing reports dispatch autoscaler gateway operator mlmodels extender simulator"
          + " specs examples cli";

  @ParameterizedTest
  @CsvSource({
    "runtime,    runtime",
    "crds,       crds",
    "queueing,   queueing",
    "mlmodels,   mlmodels",
    "examples,   examples",
    "reports,    reports",
    "dispatch,   dispatch reports queueing",
    "autoscaler, autoscaler reports queueing",
    "specs,      specs crds autoscaler",
    "simulator,  simulator autoscaler dispatch reports queueing",
    "gateway,    gateway runtime crds dispatch reports queueing",
    "operator,   operator runtime crds specs autoscaler reports queueing",
    "extender,   extender runtime mlmodels crds reports",
  })
  void aModuleUsesOnlyThoseBeneathIt(String module, String allowed) {
    String[] others =
        Stream.of(MODULES.split(" "))
            .filter(other -> !Arrays.asList(allowed.split(" ")).contains(other))
            .map(ArchitectureTest::packagesOf)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(packagesOf(module))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others)
        .check(PRODUCT);
  }

  @Test
  void decisionsAreMadeWithoutInputOutputOrAClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packagesOf("queueing"),
            packagesOf("reports"),
            packagesOf("dispatch"),
            packagesOf("autoscaler"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.fabric8..", "io.vertx..", "io.netty..", "java.net..", "java.nio.file..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void theCommandLineDoesWithoutTheOperator() {
    noClasses()
        .that()
        .resideInAPackage(packagesOf("cli"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(packagesOf("operator"))
        .check(PRODUCT);
  }

  @Test
  void onlyTheControlLoopRunsTheAutoscaler() {
    noClasses()
        .that()
        .resideInAnyPackage(packagesOf("operator"), packagesOf("cli"), packagesOf("simulator"))
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("dev.sojourn.autoscaler.control.Autoscaler")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCircle() {
    slices().matching("dev.sojourn.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void namesComeFromTheDomain() {
    noClasses().should().haveNameMatching(".*(Utils?|Impl|Manager)").check(PRODUCT);
  }

  private static String packagesOf(String module) {
    return "dev.sojourn." + module + "..";
  }
}
