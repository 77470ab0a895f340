package dev.phygate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<List<String>> ROWS =
      List.of(
          List.of("cli", "web"),
          List.of("sim", "eval"),
          List.of("gateway", "radio", "device", "consumer"),
          List.of("link", "trust", "store"),
          List.of("fingerprint", "ndn"),
          List.of("phy"),
          List.of("iq"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.phygate");

  private static String[] packages(List<List<String>> rows) {
    return rows.stream()
        .flatMap(List::stream)
        .map(name -> "dev.phygate." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void noRowUsesARowAboveIt() {
    for (int row = 1; row < ROWS.size(); row++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(ROWS.subList(row, ROWS.size())))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ROWS.subList(0, row)))
          .check(PRODUCT);
    }
  }

  @Test
  void everyClassIsInARow() {
    noClasses().should().resideOutsideOfPackages(packages(ROWS)).check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycle() {
    slices().matching("dev.phygate.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheNdnPackageTouchesJndn() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.phygate.ndn..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("net.named_data..")
        .check(PRODUCT);
  }
}
