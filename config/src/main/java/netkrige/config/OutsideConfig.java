package netkrige.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The readings that others take.
 *
 * @param sources by name
 * @param slowFile a CSV file of slow readings
 * @param history how far back the first start reaches
 */
public record OutsideConfig(
    Map<String, SourceConfig> sources, @Nullable Path slowFile, Duration history) {}
