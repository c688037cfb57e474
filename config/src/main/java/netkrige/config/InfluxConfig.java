package netkrige.config;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** An InfluxDB server. It is asked with the token, or the user name and password, or neither. */
public record InfluxConfig(
    URI url,
    String database,
    @Nullable Secret token,
    @Nullable String username,
    @Nullable Secret password) {}
