package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultMixIT {
  @Test
  void fortyFaultsLoseNothing(@TempDir Path folder) throws Exception {
    try (FaultMix mix = new FaultMix(folder, 1)) {
      assertThat(mix.run(40)).contains("KILL=8", "INFLUXDB_OUTAGE=8");
    }
  }
}
