package netkrige.daemon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("testbed"))
          .importPackages("netkrige");

  @Test
  void dependenciesPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("config")
        .definedBy("netkrige.config..")
        .layer("kriging")
        .definedBy("netkrige.kriging..")
        .layer("collector")
        .definedBy("netkrige.collector..")
        .layer("datasource")
        .definedBy("netkrige.datasource..")
        .layer("daemon")
        .definedBy("netkrige.daemon..")
        .whereLayer("config")
        .mayNotAccessAnyLayer()
        .whereLayer("kriging")
        .mayNotAccessAnyLayer()
        .whereLayer("datasource")
        .mayNotAccessAnyLayer()
        .whereLayer("collector")
        .mayOnlyAccessLayers("config")
        .check(CLASSES);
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
        .belongToAnyOf(Thread.class, java.time.Clock.class)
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
