package netkrige.config;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import netkrige.config.text.Masking;

/** Input that the user has to correct. Each problem is one line that names its place and cause. */
public final class InputException extends RuntimeException {
  public InputException(String problem) {
    super(Masking.mask(problem));
  }

  public InputException(List<String> problems) {
    this(String.join("\n", problems));
  }

  public static InputException at(Path file, int line, String cause) {
    return new InputException(file + ":" + line + ": " + cause);
  }

  /** The failure of a file operation, such as "cannot read", in plain words. */
  public static InputException of(Path file, String failure, IOException cause) {
    return new InputException(file + ": " + failure + ": " + reason(cause));
  }

  /** The cause of an I/O failure without the path that Java's own messages repeat. */
  public static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String reason =
        cause instanceof FileSystemException onFile ? onFile.getReason() : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }
}
