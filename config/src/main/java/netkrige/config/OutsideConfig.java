package netkrige.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The readings that others take.
 *
 * @param sources by name
 * @param slowFile a file of slow readings
 * @param slowHints how to read that file
 * @param history how far back the first start reaches
 */
public record OutsideConfig(
    Map<String, SourceConfig> sources,
    @Nullable Path slowFile,
    FileHints slowHints,
    Duration history) {}
