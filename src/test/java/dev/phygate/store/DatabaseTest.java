package dev.phygate.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.fingerprint.Verdict;
import dev.phygate.store.AuditEntry.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseTest {
  @TempDir Path folder;

  private static AuditEntry entry(Kind kind, String detail) {
    return AuditEntry.of(kind, 5, "event", "lamp", "", detail);
  }

  private static List<String> details(Database database, String text) {
    return new AuditTable(database)
        .search(new AuditTable.Query(null, "", text, 0, 100)).stream()
            .map(AuditEntry::detail)
            .toList();
  }

  @Test
  void aPartSeesItsOwnWritesAndLeavesNoneIfItFails() {
    try (Database database = Database.create(folder.resolve("store.db"))) {
      AuditTable audit = new AuditTable(database);
      List<Runnable> nextSteps =
          List.of(
              () -> {},
              () -> assertThat(details(database, "")).startsWith("undone"),
              () -> assertThat(database.update("UPDATE audit SET detail = 'changed'")).isEqualTo(2),
              () ->
                  assertThat(database.list("DELETE FROM audit RETURNING id", row -> 1)).hasSize(2));
      database.atomically(
          () -> {
            database.undoneOnFailure(() -> added(audit, "kept"));
            for (Runnable next : nextSteps) {
              Supplier<Boolean> failing =
                  () -> {
                    added(audit, "undone");
                    next.run();
                    added(audit, "undone too");
                    throw new IllegalStateException("a fault");
                  };
              assertThatThrownBy(() -> database.undoneOnFailure(failing)).hasMessage("a fault");
            }
            database.undoneOnFailure(() -> added(audit, "also kept"));
          });

      assertThat(details(database, "")).containsExactly("also kept", "kept");
    }
  }

  @Test
  void aPartInsideAnotherIsRefusedAndUndoesBoth() throws IOException {
    try (Database database = Database.create(folder.resolve("store.db"))) {
      AuditTable audit = new AuditTable(database);
      Supplier<Boolean> outer =
          () -> added(audit, "outer") && database.undoneOnFailure(() -> added(audit, "inner"));

      database.atomically(
          () ->
              assertThatThrownBy(() -> database.undoneOnFailure(outer))
                  .hasMessageContaining("inside another"));

      assertThat(details(database, "")).isEmpty();
    }
  }

  private static boolean added(AuditTable audit, String detail) {
    audit.add(entry(Kind.ACTION, detail));
    return true;
  }

  @Test
  void aNewerStoreIsRefusedUntouched() throws IOException {
    Path file = folder.resolve("store.db");
    try (Database database = Database.create(file)) {
      database.script("PRAGMA user_version = 99");
    }
    byte[] before = Files.readAllBytes(file);

    assertThatThrownBy(() -> Database.open(file)).hasMessageContaining("format 99");
    assertThat(file).hasBinaryContent(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "not a database, but long enough to be mistaken for the header of one"})
  void anotherFileIsRefusedUntouched(String content) throws IOException {
    Path file = Files.writeString(folder.resolve("store.db"), content);

    assertThatThrownBy(() -> Database.open(file))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("store.db");
    assertThat(file).hasContent(content);
  }

  @Test
  void aFullStoreKeepsNothingOfATransactionAndRecovers() {
    try (Database database = Database.create(folder.resolve("store.db"))) {
      AuditTable audit = new AuditTable(database);
      database.script("PRAGMA max_page_count = " + database.number("PRAGMA page_count"));
      Runnable work =
          () ->
              List.of("small", "x".repeat(100_000))
                  .forEach(text -> audit.add(entry(Kind.ACTION, text)));

      assertThatThrownBy(() -> database.atomically(work)).hasMessageContaining("full");
      assertThat(details(database, "")).isEmpty();
      database.script("PRAGMA max_page_count = 100000");
      database.atomically(work);
      assertThat(details(database, "")).hasSize(2);
    }
  }

  @Test
  void theAuditLogIsBoundedByKindAndSearchedLiterally() {
    try (Database database = Database.create(folder.resolve("store.db"))) {
      AuditTable audit = new AuditTable(database);
      audit.add(entry(Kind.ACTION, "100% 'Sure'"));
      Measurement failed = new Measurement(Verdict.REJECT, List.of());
      List.of("d0", "d1", "d2")
          .forEach(
              text -> audit.add(new AuditEntry(Kind.REFUSAL, 5, "", "", List.of(), text, failed)));
      database.atomically(
          () -> IntStream.range(0, 605).forEach(i -> audit.add(entry(Kind.REFUSAL, "r" + i))));
      AuditTrimmer trimmer = new AuditTrimmer(database, 2);
      trimmer.survey();
      assertThat(Stream.generate(trimmer::step).takeWhile(more -> more).count()).isGreaterThan(2);

      assertThat(details(database, "")).containsExactly("r604", "r603", "d2", "d1", "100% 'Sure'");
      assertThat(details(database, "% 'sure")).hasSize(1);
      assertThat(details(database, "r_")).isEmpty();
    }
  }
}
