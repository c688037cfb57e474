package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import netkrige.testbed.Child;
import netkrige.testbed.IsisDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A daemon with {@code routing: lsdb}. */
class FollowedFilesIT {
  @TempDir Path folder;

  private static void reload(Site site, Child daemon, String from, String to) throws IOException {
    Files.writeString(site.config, Files.readString(site.config).replace(from, to));
    daemon.signal("HUP");
  }

  @Test
  void aCutOutlastsABadFileAReloadAndARestartButNotStaticRouting() throws Exception {
    Site site =
        new Site(
            folder,
            """
            interval: 1s
            routing: lsdb
            lsdb: [isis.txt]
            routers: {a: {}, b: {}, c: {}}
            links:
              - {from: a, to: b, capacity: 1G, typical: 10M}
              - {from: b, to: c, capacity: 2G}
              - {from: a, to: c, capacity: 1G}
            """);
    IsisDatabase isis =
        new IsisDatabase(2).cable("a", "b", 1, 1).cable("b", "c", 1, 1).cable("a", "c", 1, 1);
    Path file = Files.writeString(site.folder.resolve("isis.txt"), isis.print());
    try (Child daemon = site.start()) {
      daemon.awaitUntil(() -> site.is("a->b", "down", "false"));
      Files.writeString(file, isis.withdraw("a", "b").print());
      daemon.awaitUntil(() -> site.is("a->b", "down", "true"));
      Files.writeString(file, "");
      daemon.awaitUntil(() -> !site.check("routing").get("ok").asBoolean());
      assertThat(site.check("routing").get("detail").asText()).endsWith("isis.txt is empty");
      daemon.awaitUntil(() -> daemon.stderr().contains("isis.txt is empty"));
      reload(site, daemon, "2G", "3G");
      daemon.awaitUntil(() -> site.link("b->c").get("capacity_bps").asDouble() == 3e9);
      assertThat(site.is("a->b", "down", "true")).isTrue();
    }
    try (Child daemon = site.start()) {
      daemon.awaitUntil(() -> daemon.stderr().contains("isis.txt is empty"));
      daemon.awaitUntil(() -> site.is("a->b", "down", "true"));
      reload(site, daemon, "routing: lsdb", "routing: static");
      daemon.awaitUntil(() -> site.is("a->b", "down", "false"));
    }
  }
}
