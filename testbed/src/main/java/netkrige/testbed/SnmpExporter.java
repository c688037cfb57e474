package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A real snmp_exporter on loopback, for agents with the community "public". Debian ships it with no
 * modules, so this one has the part of if_mib that netkrige reads.
 */
public final class SnmpExporter implements AutoCloseable {
  private static final String IF_NAME = "1.3.6.1.2.1.31.1.1.1.1";
  private static final Map<String, String> COLUMNS =
      Map.of(
          "ifHCInOctets", "1.3.6.1.2.1.31.1.1.1.6",
          "ifHCOutOctets", "1.3.6.1.2.1.31.1.1.1.10",
          "ifHighSpeed", "1.3.6.1.2.1.31.1.1.1.15",
          "ifOperStatus", "1.3.6.1.2.1.2.2.1.8");

  private final int port = Loopback.freeTcpPort();
  private final Child process;

  public SnmpExporter(Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "snmp-exporter");
    StringBuilder module = new StringBuilder("if_mib:\n");
    module.append("  walk: [%s, %s]\n".formatted(IF_NAME, String.join(", ", COLUMNS.values())));
    module.append("  metrics:\n");
    COLUMNS.forEach(
        (name, oid) ->
            module.append(
                """
                  - name: %s
                    oid: %s
                    type: %s
                    indexes: [{labelname: ifIndex, type: gauge}]
                    lookups: [{labels: [ifIndex], labelname: ifName, oid: %s, type: DisplayString}]
                """
                    .formatted(name, oid, name.endsWith("Octets") ? "counter" : "gauge", IF_NAME)));
    Files.writeString(folder.resolve("snmp.yaml"), module);
    process =
        new Child(
            folder,
            Map.of(),
            "prometheus-snmp-exporter",
            "--config.file=snmp.yaml",
            "--web.listen-address=127.0.0.1:" + port);
    process.awaitUntil(() -> Loopback.get(port, "/metrics").statusCode() == 200);
  }

  /** An item of Prometheus's scrape_configs, relabelled as snmp_exporter's users do it. */
  public String job(String name, String interval, String agentAddress) {
    return """
    - job_name: %s
      scrape_interval: %s
      metrics_path: /snmp
      params: {module: [if_mib]}
      static_configs: [{targets: ['%s']}]
      relabel_configs:
        - {source_labels: [__address__], target_label: __param_target}
        - {source_labels: [__param_target], target_label: instance}
        - {target_label: __address__, replacement: '127.0.0.1:%d'}
    """
        .formatted(name, interval, agentAddress, port);
  }

  @Override
  public void close() {
    process.close();
  }
}
