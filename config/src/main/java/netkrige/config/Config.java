package netkrige.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.network.Silence;

/**
 * A checked configuration.
 *
 * @param credentials by name
 * @param files the config itself, and all that it includes or names
 * @param warnings what is allowed but probably not meant, one line each
 */
public record Config(
    Duration interval,
    NetworkConfig network,
    OutsideConfig outside,
    ModelConfig model,
    List<Silence> silences,
    StorageConfig storage,
    HttpConfig http,
    Map<String, Credentials> credentials,
    Set<Path> files,
    List<String> warnings) {
  /** Whether any readings are to come from others than our own pollers. */
  public boolean hasOutsideInputs() {
    return outside.slowFile() != null
        || !outside.sources().isEmpty()
        || !network.rrdEnds().isEmpty();
  }

  /** With the parts of another config that can change while the daemon runs. */
  public Config reloadedFrom(Config other) {
    return new Config(
        interval,
        other.network,
        other.outside,
        other.model,
        other.silences,
        storage.reloadedFrom(other.storage),
        http.reloadedFrom(other.http),
        other.credentials,
        other.files,
        other.warnings);
  }
}
