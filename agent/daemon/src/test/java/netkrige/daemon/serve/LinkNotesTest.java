package netkrige.daemon.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.pipeline.Estimation;
import netkrige.network.Estimates;
import netkrige.network.Finding;
import netkrige.network.FindingType;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkNotesTest {
  @Test
  void saysWhichEstimatesTellLittleAndWhichLinksHaveFindings(@TempDir Path folder)
      throws IOException {
    String yaml =
        """
        routers: {a: {}, b: {}, c: {}}
        links: [{from: a, to: b, capacity: 1G}, {from: b, to: c, capacity: 1G}]
        """;
    Config config = ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
    Topology topology = config.network().topology();
    Readings readings = Readings.blank(Instant.EPOCH, topology.rowCount());
    readings.bps()[0] = 5e8;
    Estimates slot = Estimates.of(readings, new BitSet());
    slot.predict(0, 5e8, 0, 1e9, 1e9);
    slot.predict(1, 5e8, 1e8, 8.9e8, 1e9);
    slot.predict(2, 5e8, 1e8, 9.1e8, 1e9);
    slot.predict(3, 5e8, 0, 1e9, 1e9);
    LinkNotes notes =
        new LinkNotes(
            slot,
            new Estimation(config, topology, new BitSet(), new ManualClock(Instant.EPOCH)),
            List.of(new Finding(FindingType.NEVER_READ, "c->b", "no reading", Instant.EPOCH)));

    assertThat(notes.of(0, "a->b", 1e9)).isNull();
    assertThat(notes.of(1, "b->a", 1e9)).isNull();
    assertThat(notes.of(2, "b->c", 1e9)).contains("tells little").doesNotContain("finding");
    assertThat(notes.of(3, "c->b", 1e9))
        .contains("tells little")
        .endsWith("; finding never_read: no reading");
  }
}
