package weft.e2e;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.testing.Needs;

/** The boundaries of docs/architecture.md. */
class ArchitectureTest {
  /**
   * Each module's folder, its package below {@code weft}, and what it may use beside files, model,
   * scratch and chunks.
   */
  private record Module(String folder, String name, List<String> mayUse) {
    Module(String folder, String name, String... mayUse) {
      this(folder, name, List.of(mayUse));
    }
  }

  private static final List<Module> MODULES =
      List.of(
          new Module("libs/files", "files"),
          new Module("libs/model", "model"),
          new Module("libs/scratch", "scratch"),
          new Module("libs/chunks", "chunks"),
          new Module("libs/audio", "audio"),
          new Module("libs/sccs", "sccs"),
          new Module("libs/scsi", "scsi"),
          new Module("libs/age", "age"),
          new Module("libs/disc", "disc"),
          new Module("libs/make", "make"),
          new Module("libs/bucket", "bucket"),
          new Module("libs/protocol", "protocol"),
          new Module("libs/client", "client", "protocol"),
          new Module("libs/workspace", "workspace", "sccs", "protocol"),
          new Module("libs/convert", "convert", "sccs", "protocol"),
          new Module(
              "libs/transfer",
              "transfer",
              "convert",
              "sccs",
              "scsi",
              "disc",
              "protocol",
              "workspace"),
          new Module("libs/service", "service", "protocol"),
          new Module("deploy/embedded", "embedded", "protocol"),
          new Module("gateway", "gateway", "protocol", "service"),
          new Module("history-service", "history", "bucket", "sccs", "protocol", "service"),
          new Module("lock-service", "locks", "protocol", "service"),
          new Module("archive-service", "archive", "sccs", "protocol", "service"),
          new Module("burner-agent", "agent", "bucket", "disc", "scsi", "protocol", "service"),
          new Module(
              "cli",
              "cli",
              "sccs",
              "scsi",
              "disc",
              "protocol",
              "workspace",
              "convert",
              "transfer",
              "embedded"),
          new Module("tools/sccs", "tools.sccs", "sccs", "protocol", "workspace", "cli"),
          new Module("tools/cdrtools", "tools.cdrtools", "scsi", "audio"),
          new Module("tools/dmake", "tools.dmake", "make", "sccs", "tools.sccs"),
          new Module("deploy/commands", "commands", "protocol", "cli"));

  private static final String[] PLAIN_LIBRARIES = {
    "weft.files..",
    "weft.model..",
    "weft.scratch..",
    "weft.chunks..",
    "weft.age..",
    "weft.convert..",
    "weft.transfer..",
    "weft.audio..",
    "weft.sccs..",
    "weft.scsi..",
    "weft.disc..",
    "weft.make..",
    "weft.bucket..",
    "weft.protocol..",
    "weft.client..",
    "weft.workspace..",
    "weft.embedded.."
  };

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          // A generated codec is in its record's package, whichever module needs it.
          .withImportOption(file -> !file.matches(Pattern.compile(".*\\wJson\\.class")))
          .importPaths(
              MODULES.stream()
                  .map(module -> Needs.root().resolve(module.folder() + "/target/classes"))
                  .toList());

  @Test
  void eachModuleUsesOnlyWhatItMay() {
    for (Module module : MODULES) {
      Set<String> allowed = new HashSet<>(module.mayUse());
      allowed.addAll(List.of("files", "model", "scratch", "chunks", "age", module.name()));
      if (module.mayUse().contains("protocol")) {
        allowed.add("client");
      }
      noClasses()
          .that()
          .resideInAPackage("weft." + module.name() + "..")
          .should()
          .dependOnClassesThat(
              describe(
                  "are in another module than " + allowed,
                  used ->
                      used.getPackageName().startsWith("weft.")
                          && allowed.stream()
                              .noneMatch(
                                  name ->
                                      (used.getPackageName() + ".")
                                          .startsWith("weft." + name + "."))))
          .check(PRODUCT);
    }
  }

  @Test
  void plainLibrariesNeverPrintOrExit() {
    noClasses()
        .that()
        .resideInAnyPackage(PLAIN_LIBRARIES)
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "exit", int.class)
        .orShould()
        .callMethod(Runtime.class, "halt", int.class)
        .check(PRODUCT);
  }

  @Test
  void plainLibrariesAndTheCommandLoadNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(PLAIN_LIBRARIES)
        .or()
        .resideInAnyPackage("weft.cli..", "weft.tools..", "weft.commands..")
        // The routes are declared with the standard annotations, which no client loads.
        .and()
        .resideOutsideOfPackage("weft.protocol.routes")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.quarkus..",
            "io.smallrye..",
            "io.vertx..",
            "jakarta..",
            "org.eclipse.microprofile..",
            "org.jdbi..",
            "org.apache.kafka..")
        .check(PRODUCT);
  }

  @Test
  void packagesAreNamedForTheDomainAndFormNoCycle() {
    classes()
        .should()
        .resideOutsideOfPackages("..dto..", "..util..", "..utils..", "..impl..", "..common..")
        .check(PRODUCT);
    SlicesRuleDefinition.slices().matching("weft.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noFolderHoldsFortyClasses() throws IOException {
    for (Module module : MODULES) {
      try (Stream<Path> files = Files.walk(Needs.root().resolve(module.folder() + "/src"))) {
        assertThat(
                files
                    .filter(file -> file.toString().endsWith(".java"))
                    .collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
            .allSatisfy((folder, count) -> assertThat(count).as("%s", folder).isLessThan(40));
      }
    }
  }
}
