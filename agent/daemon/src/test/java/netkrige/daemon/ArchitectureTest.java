package netkrige.daemon;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import netkrige.network.time.Clock;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("testbed"))
          .importPackages("netkrige");

  @ParameterizedTest
  @CsvSource({
    "network, ''",
    "config, network",
    "kriging, network",
    "storage, network config",
    "collector, network config storage",
    "datasource, network"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String below) {
    String[] allowed =
        Stream.of((module + " " + below).split(" +"))
            .map(each -> "netkrige." + each + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(allowed[0])
        .should()
        .dependOnClassesThat(resideInAPackage("netkrige..").and(not(resideInAnyPackage(allowed))))
        .check(CLASSES);
  }

  @Test
  void eachNameHasOneMeaning() {
    assertThat(namedClasses().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  private static Stream<JavaClass> namedClasses() {
    return CLASSES.stream()
        .filter(each -> !each.isAnonymousClass() && !each.getSimpleName().equals("package-info"));
  }

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module :
        List.of(
            "agent/network",
            "config",
            "agent/kriging",
            "agent/storage",
            "collector",
            "grafana-datasource",
            "agent/daemon")) {
      try (Stream<Path> files =
          Files.walk(Project.root().resolve(module).resolve("src/main/java"))) {
        files.filter(Files::isRegularFile).forEach(sources::add);
      }
    }
    return sources;
  }

  @Test
  void eachPackageSaysWhatItIsFor() throws IOException {
    assertThat(sources())
        .allSatisfy(
            file ->
                assertThat(file.resolveSibling("package-info.java")).content().startsWith("/** "));
  }

  @Test
  void theDaemonIsAFifthOfTheCodeAtMost() throws IOException {
    long all = 0;
    long daemon = 0;
    for (Path file : sources()) {
      all += Files.size(file);
      daemon += file.startsWith(Project.root().resolve("agent/daemon")) ? Files.size(file) : 0;
    }
    assertThat(daemon).isPositive().isLessThanOrEqualTo(all / 5);
  }

  @Test
  void krigingHasNoInputOutputThreadsOrClock() {
    noClasses()
        .that()
        .resideInAPackage("netkrige.kriging..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..", "java.nio..", "java.net..", "java.util.concurrent..", "org.slf4j..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, java.time.Clock.class, Clock.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CLASSES);
  }

  @Test
  void packagesAreNamedForTheDomainAndHaveNoCycles() {
    noClasses().should().resideInAnyPackage("..util..", "..impl..", "..common..").check(CLASSES);
    slices().matching("netkrige.(**)").should().beFreeOfCycles().check(CLASSES);
  }
}
