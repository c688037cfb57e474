package netkrige.config;

import org.jspecify.annotations.Nullable;

/** The HTTP endpoint. With no token, anyone who can reach it may read. */
public record HttpConfig(Address listen, @Nullable Secret token) {
  public static final int DEFAULT_PORT = 9470;
  public static final Address DEFAULT_LISTEN = new Address("127.0.0.1", DEFAULT_PORT);
}
