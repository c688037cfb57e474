package netkrige.datasource;

import java.time.Duration;

/**
 * What the server takes of its clients.
 *
 * @param idle the longest a client may take to send a whole request, or to read an answer
 */
record Limits(int bodyBytes, int connections, int waitingRequests, Duration idle) {
  static final int LINE_BYTES = 8192;
  static final int HEADER_BYTES = 32_768;
  static final Limits USUAL = new Limits(262_144, 512, 256, Duration.ofSeconds(60));
}
