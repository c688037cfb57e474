package netkrige.daemon;

import java.nio.file.Path;
import netkrige.testbed.Child;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the tests of the status page, the Grafana plugin and the dashboards, which are in
 * JavaScript.
 */
class BrowserIT {
  // A daemon of 500 routers beside a browser needs both cores.
  @Tag("alone")
  @Test
  void thePageAndThePluginWork(@TempDir Path folder) throws Exception {
    Path plugin = Project.root().resolve("grafana-datasource/plugin");
    Child.assertSucceeds(folder, "npm", "--prefix", plugin.toString(), "test");
  }
}
