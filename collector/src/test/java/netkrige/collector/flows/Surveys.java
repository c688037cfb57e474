package netkrige.collector.flows;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;

/** A survey of one file, with its demands as {@code a>b=BPS}. */
record Surveys(List<String> demands, String report, Survey.Result result) {
  static NetworkConfig network(String yaml) throws IOException {
    Path file = Files.createTempFile("network", ".yaml");
    try {
      return ConfigFile.readNetwork(Files.writeString(file, yaml), Map.of()).network();
    } finally {
      Files.delete(file);
    }
  }

  static Surveys of(String yaml, String records) throws IOException {
    return of(network(yaml), records, null, ZoneOffset.UTC);
  }

  static Surveys of(NetworkConfig network, String records, Duration span, ZoneId zone)
      throws IOException {
    Survey survey = new Survey(network, Duration.ofMinutes(5), span, zone);
    survey.read("flows", new StringReader(records));
    Survey.Result result = survey.result();
    return new Surveys(
        result.demands().stream()
            .map(
                each -> each.source() + ">" + each.destination() + "=" + Math.round(each.meanBps()))
            .toList(),
        survey.describe(result),
        result);
  }
}
