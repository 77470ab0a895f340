package dev.phygate.fuzz;

import dev.phygate.gateway.admin.SiteFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A temporary folder for a target's files, and whatever the target keeps open. */
public final class Scratch implements AutoCloseable {
  private final Path folder;
  private final List<Runnable> closers = new ArrayList<>();

  Scratch() throws IOException {
    folder = Files.createTempDirectory("phygate-fuzz");
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  public Path write(String name, byte[] content) throws IOException {
    Files.createDirectories(resolve(name).getParent());
    return Files.write(resolve(name), content);
  }

  public void onClose(Runnable closer) {
    closers.add(closer);
  }

  @Override
  public void close() throws IOException {
    closers.forEach(Runnable::run);
    SiteFolder.delete(folder);
  }
}
