package netkrige.config;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP server. It is asked with the token, or the user name and password, or neither.
 *
 * @param caFile certificates to trust in place of the system's
 */
public record ServerAccess(
    URI url,
    @Nullable Secret token,
    @Nullable String username,
    @Nullable Secret password,
    @Nullable Path caFile) {}
