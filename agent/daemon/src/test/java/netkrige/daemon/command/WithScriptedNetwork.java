package netkrige.daemon.command;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a network of its own, and ends its agents afterwards. */
abstract class WithScriptedNetwork {
  @TempDir Path folder;
  ScriptedNetwork network;

  @BeforeEach
  void start() {
    network = new ScriptedNetwork(folder);
  }

  @AfterEach
  void stop() {
    network.close();
  }
}
