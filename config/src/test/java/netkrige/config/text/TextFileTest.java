package netkrige.config.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFileTest {
  @TempDir Path folder;

  @Test
  void tellsATelnetLogFromUtf16() throws IOException {
    Path log = folder.resolve("log");
    assertThat(TextFile.read(Files.writeString(log, "\r\0\nr1#"), 100)).endsWith("r1#");
    assertThat(TextFile.read(Files.writeString(log, "\r\nr1#", StandardCharsets.UTF_16LE), 100))
        .endsWith("r1#");
  }
}
