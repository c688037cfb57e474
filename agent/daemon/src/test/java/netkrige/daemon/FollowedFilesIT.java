package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import netkrige.testbed.Child;
import netkrige.testbed.IsisDatabase;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A daemon whose files a cron job rewrites. */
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

  @ParameterizedTest
  @ValueSource(strings = {"default", "paper"})
  void aNewSurveyIsTakenWithoutAGapAndAHalfWrittenOneIsNot(String model) throws Exception {
    String survey = "source,destination,mean_bps\na,b,100000000\n";
    Site site =
        new Site(
            folder,
            """
            interval: 1s
            model: %s
            demands: survey.csv
            routers: {a: {}, b: {}}
            links: [{from: a, to: b, capacity: 1G}]
            """
                .formatted(model));
    Path file = Files.writeString(site.folder.resolve("survey.csv"), survey);
    try (Child daemon = site.start()) {
      daemon.awaitUntil(() -> site.link("a->b").get("bps").asDouble() > 0);
      double before = site.link("a->b").get("bps").asDouble();
      Files.writeString(file, survey.substring(0, survey.length() - 4));
      daemon.awaitUntil(() -> !site.check("survey").get("ok").asBoolean());
      assertThat(site.link("a->b").get("bps").asDouble()).isEqualTo(before);
      Files.writeString(file, survey.replace(",1", ",3"));
      List<Double> served = new ArrayList<>();
      daemon.awaitUntil(
          () ->
              served.add(site.link("a->b").get("bps").asDouble())
                  && served.get(served.size() - 1) > 2.5 * before);
      assertThat(served).allMatch(bps -> bps >= before);
      assertThat(Loopback.get(site.port, "/api/v1/health").body()).doesNotContain("survey");
    }
  }
}
