package netkrige.storage.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteLibraryTest {
  /** Above the largest that Linux gives. */
  private static final long UNUSED_PID = 1 << 23;

  @TempDir Path parent;

  private Path folderWithCopy(String name) throws IOException {
    Path folder = Files.createDirectory(parent.resolve(name));
    Files.createFile(folder.resolve("libsqlitejdbc.so"));
    return folder;
  }

  @Test
  void clearsOnlyTheFoldersOfProcessesThatHaveEnded() throws IOException {
    long pid = ProcessHandle.current().pid();
    long livePid = ProcessHandle.current().parent().orElseThrow().pid();
    Path own = folderWithCopy("netkrige-sqlite-" + pid + "-1");
    Path ofSamePid = folderWithCopy("netkrige-sqlite-" + pid + "-2");
    Path ofEnded = folderWithCopy("netkrige-sqlite-" + UNUSED_PID + "-3");
    Path ofLive = folderWithCopy("netkrige-sqlite-" + livePid + "-4");
    Path unrelated = folderWithCopy("netkrige-sqlite-notes");
    Files.createSymbolicLink(parent.resolve("netkrige-sqlite-" + UNUSED_PID + "-5"), unrelated);

    SqliteLibrary.deleteAbandoned(parent, own);

    assertThat(ofSamePid).doesNotExist();
    assertThat(ofEnded).doesNotExist();
    assertThat(own).isNotEmptyDirectory();
    assertThat(ofLive).isNotEmptyDirectory();
    assertThat(unrelated).isNotEmptyDirectory();
  }
}
