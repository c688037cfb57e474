package netkrige.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;

class ComposeFileTest {
  @Test
  void everyServiceComesBackAfterAReboot() throws IOException {
    String text = Files.readString(Project.root().resolve("packaging/docker/compose.yaml"));
    String services = text.substring(text.indexOf("\nservices:"), text.indexOf("\nvolumes:"));

    assertThat(services.split("\\n  \\w+:\\n", -1))
        .filteredOn(service -> !service.endsWith("services:"))
        .hasSize(3)
        .allSatisfy(service -> assertThat(service).contains("restart: unless-stopped"));
  }
}
