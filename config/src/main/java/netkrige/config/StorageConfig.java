package netkrige.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where slots are kept. */
public record StorageConfig(Path stateDir, @Nullable InfluxConfig influxdb) {}
