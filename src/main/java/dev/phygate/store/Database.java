package dev.phygate.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/**
 * One connection to the store. Calls are serialised, so a thread that must not wait for another's
 * commit opens a connection of its own. Several processes may have the store open at once.
 */
public final class Database implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  private static final int BUSY_TIMEOUT_MS = 15_000;
  private static final int CACHE_KILOBYTES = 32_000;
  private static final long MAX_WAL_BYTES = 64L << 20;

  /** Reads one row of a result. */
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Path file;
  private final Connection connection;
  private @Nullable StoreFile shared;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private final List<Runnable> afterCommit = new ArrayList<>();
  private @Nullable Part part;
  private boolean inTransaction;
  private boolean checkpointWanted;
  private List<Optional<Object>> openedFiles = List.of();

  private Database(Path file, boolean create) {
    this.file = file;
    NativeLibrary.load();
    SQLiteConfig config = new SQLiteConfig();
    if (!create) {
      config.resetOpenMode(SQLiteOpenMode.CREATE);
    }
    config.setBusyTimeout(BUSY_TIMEOUT_MS);
    config.setGetGeneratedKeys(false);
    // This class lets one thread at a time use the connection, so SQLite needs no lock of its own.
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    try {
      connection = config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
      // The driver would otherwise try to begin a transaction after each statement. SQLite still
      // commits any statement that runs outside one.
      connection.unwrap(SQLiteConnection.class).getConnectionConfig().setAutoCommit(false);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Makes a new, empty store. */
  public static Database create(Path file) {
    if (Files.exists(file)) {
      throw new StoreException(file + " already exists");
    }
    return new Database(file, true).prepared(true);
  }

  /** Opens a store, migrating an older one and refusing a newer one untouched. */
  public static Database open(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new StoreException("the store " + file + " is missing");
    }
    return new Database(file, false).prepared(false);
  }

  private Database prepared(boolean fresh) {
    try {
      shared = StoreFile.use(file);
      int version = fresh ? 0 : Migrations.checkedVersion(this);
      script("PRAGMA journal_mode = WAL");
      // FULL syncs the log at each commit: an acknowledged reading survives a power cut.
      script("PRAGMA synchronous = FULL");
      script("PRAGMA journal_size_limit = " + MAX_WAL_BYTES);
      // A savepoint keeps a copy of each page that it changes, which is not worth a file.
      script("PRAGMA temp_store = MEMORY");
      script("PRAGMA cache_size = -" + CACHE_KILOBYTES);
      Migrations.upgrade(this, version);
      // A store that has only now been given a log makes the log's file at its first read.
      number("PRAGMA user_version");
      openedFiles = shared.identity();
      return this;
    } catch (IOException e) {
      close();
      throw failure(e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** How many rows this connection has written, whether or not they were committed. */
  public long changes() {
    return number("SELECT total_changes()");
  }

  /** Writes a consistent copy to a new file, without holding up other connections' writes. */
  public void copyTo(Path copy) {
    update("VACUUM INTO ?", copy.toAbsolutePath().toString());
  }

  /** The first fault that SQLite's own check of the pages finds. It reads the whole file. */
  public Optional<String> findDamage() {
    return first("PRAGMA quick_check(1)", row -> row.getString(1))
        .filter(verdict -> !verdict.equals("ok"));
  }

  public Path file() {
    return file;
  }

  /** Runs {@code work} holding the write lock: all of it is durable on return, or none of it is. */
  public synchronized <T> T transaction(Supplier<T> work) {
    if (inTransaction) {
      return work.get();
    }
    update("BEGIN IMMEDIATE");
    inTransaction = true;
    try {
      T result = work.get();
      requireSameFiles();
      update("COMMIT");
      inTransaction = false;
      afterCommit.forEach(Runnable::run);
      if (checkpointWanted) {
        checkpoint();
      }
      return result;
    } finally {
      checkpointWanted = false;
      afterCommit.clear();
      if (inTransaction) {
        inTransaction = false;
        rollBack();
      }
    }
  }

  /** SQLite would go on committing to a deleted file, and all of that would vanish at a restart. */
  private void requireSameFiles() {
    if (shared != null && !openedFiles.isEmpty() && !openedFiles.equals(shared.identity())) {
      throw new StoreException(
          "the store %s or its -wal file was deleted, moved or replaced while in use"
              .formatted(file));
    }
  }

  /**
   * Moves all that is committed from the write-ahead log into the store's own file, where a copy of
   * that file alone will have it. Inside a transaction, this happens after the commit.
   */
  public synchronized void checkpoint() {
    if (inTransaction) {
      checkpointWanted = true;
      return;
    }
    String obstacle;
    try {
      if (Checkpointer.copyAll(this)) {
        return;
      }
      obstacle = "another program is reading the store";
    } catch (StoreException e) {
      obstacle = e.getMessage();
    }
    LOG.warn("the change is saved, but so far only in {}-wal: {}", file, obstacle);
  }

  /** Tells {@code listener} whenever any connection of this process meets damage in this store. */
  public synchronized void onDamage(Consumer<String> listener) {
    Objects.requireNonNull(shared).onDamage(listener);
  }

  /** As {@link #transaction}, for work with no result. */
  public void atomically(Runnable work) {
    transaction(
        () -> {
          work.run();
          return true;
        });
  }

  /**
   * Runs one part of a transaction. If it throws, what it wrote is undone and the other parts stay.
   * Parts cannot nest, because the inner one would overtake the writes that the outer one holds.
   */
  public synchronized <T> T undoneOnFailure(Supplier<T> work) {
    if (part != null) {
      throw new IllegalStateException("a part of a transaction cannot begin inside another");
    }
    int earlierActions = afterCommit.size();
    Part begun = new Part(this::execute);
    part = begun;
    try {
      T result = work.get();
      begun.keep();
      return result;
    } catch (StoreException wholeTransactionFailed) {
      throw wholeTransactionFailed;
    } catch (RuntimeException e) {
      begun.undo();
      afterCommit.subList(earlierActions, afterCommit.size()).clear();
      throw e;
    } finally {
      part = null;
    }
  }

  /** Runs an action once the present transaction is durable, or never if its work is undone. */
  public synchronized void afterCommit(Runnable action) {
    afterCommit.add(action);
  }

  synchronized void syncFile() {
    try {
      Objects.requireNonNull(shared).sync();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void rollBack() {
    try {
      script("ROLLBACK");
    } catch (StoreException alreadyRolledBack) {
      // SQLite rolls back by itself when the disk is full.
    }
  }

  public synchronized int update(String sql, @Nullable Object... values) {
    if (part != null) {
      part.beforeWriting();
    }
    return execute(sql, values);
  }

  /** As {@link #update}, for a frequent write to one table. A {@link Part} may hold it back. */
  synchronized void updateSoon(String table, String sql, @Nullable Object... values) {
    if (part == null) {
      execute(sql, values);
    } else {
      part.hold(table, sql, values);
    }
  }

  private int execute(String sql, @Nullable Object... values) {
    try {
      return bound(sql, values).executeUpdate();
    } catch (SQLException e) {
      throw discarding(sql, e);
    }
  }

  public <T> List<T> list(String sql, Row<T> reader, @Nullable Object... values) {
    List<T> result = new ArrayList<>();
    forEach(sql, reader, result::add, values);
    return result;
  }

  /** Hands on the rows one at a time, for a result that is too large to hold. */
  public synchronized <T> void forEach(
      String sql, Row<T> reader, Consumer<T> action, @Nullable Object... values) {
    try (ResultSet rows = query(sql, values)) {
      while (rows.next()) {
        action.accept(reader.read(rows));
      }
    } catch (SQLException e) {
      throw discarding(sql, e);
    }
  }

  public synchronized <T> Optional<T> first(String sql, Row<T> reader, @Nullable Object... values) {
    try (ResultSet rows = query(sql, values)) {
      return rows.next() ? Optional.of(reader.read(rows)) : Optional.empty();
    } catch (SQLException e) {
      throw discarding(sql, e);
    }
  }

  /** The first column of the first row, or 0 where there is none or it is NULL. */
  public long number(String sql, @Nullable Object... values) {
    return first(sql, row -> row.getLong(1), values).orElse(0L);
  }

  public synchronized void script(String sql) {
    if (part != null) {
      part.beforeWriting();
    }
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private ResultSet query(String sql, @Nullable Object[] values) throws SQLException {
    if (part != null && sql.startsWith("SELECT")) {
      part.beforeReading(sql);
    } else if (part != null) {
      // A statement with RETURNING writes, although it gives rows.
      part.beforeWriting();
    }
    return bound(sql, values).executeQuery();
  }

  private PreparedStatement bound(String sql, @Nullable Object[] values) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  /** The driver finalises a statement that failed, so it must not be used again. */
  private StoreException discarding(String sql, SQLException cause) {
    PreparedStatement failed = statements.remove(sql);
    try {
      if (failed != null) {
        failed.close();
      }
    } catch (SQLException e) {
      cause.addSuppressed(e);
    }
    return failure(cause);
  }

  private StoreException failure(Exception cause) {
    if (!StoreException.isDamage(cause)) {
      return new StoreException("the store " + file + " failed: " + cause.getMessage(), cause);
    }
    String message = "the store " + file + " is damaged: " + cause.getMessage();
    if (shared != null) {
      shared.reportDamage(message);
    }
    return new StoreException(message, cause);
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
      if (shared != null) {
        shared.release();
        shared = null;
      }
    } catch (SQLException | IOException e) {
      throw failure(e);
    }
  }
}
