package netkrige.daemon.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import netkrige.config.InputException;
import org.jspecify.annotations.Nullable;

/** A file that takes its name only once it is whole, so a failed command destroys nothing. */
public final class OutputFile implements AutoCloseable {
  private final Path target;
  private final @Nullable Path draft;
  private final Writer writer;

  /** Opens {@code path}, which must be none of the inputs. A dash is standard output. */
  public OutputFile(Path path, Path... inputs) {
    try {
      boolean isStdout = path.toString().equals("-") || path.toString().equals("/dev/stdout");
      target = !isStdout && Files.isRegularFile(path) ? path.toRealPath() : path;
      for (Path input : inputs) {
        if (Files.isRegularFile(target) && Files.exists(input) && Files.isSameFile(target, input)) {
          throw new InputException(path + ": is also an input; choose another file to write");
        }
      }
      boolean isStream = isStdout || (Files.exists(target) && !Files.isRegularFile(target));
      draft =
          isStream
              ? null
              : target.resolveSibling(
                  "." + target.getFileName() + "." + ProcessHandle.current().pid());
      Path written = isStdout ? Terminal.STDOUT : draft == null ? target : draft;
      OutputStream out =
          Terminal.results(
              written,
              isStdout ? new FileOutputStream(FileDescriptor.out) : Files.newOutputStream(written));
      writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
    } catch (IOException e) {
      throw InputException.of(path, "cannot write", e);
    }
  }

  public static boolean isSamePlace(Path one, Path other) {
    return placeOf(one).equals(placeOf(other));
  }

  /** The same for every spelling of a path. */
  public static Path placeOf(Path path) {
    return path.toAbsolutePath().normalize();
  }

  public Writer writer() {
    return writer;
  }

  public void commit() throws IOException {
    writer.close();
    if (draft != null) {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    if (draft != null) {
      Files.deleteIfExists(draft);
    }
    writer.close();
  }
}
