package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import netkrige.testbed.Prometheus;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrometheusSourceIT extends PrometheusContract {
  /** The bcrypt hash of "hunter2". */
  private static final String HASH = "$2b$04$z6f/m5/xAWBzWJPdtqOvS.L80hAKB7VOqriVdgr.BW1WQuoOJNrAy";

  @TempDir static Path shared;
  private static Prometheus server;

  @BeforeAll
  static void start() throws IOException {
    server = new Prometheus(shared, "", "", openMetrics());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Override
  String address() {
    return server.address();
  }

  @Test
  void needsTheRightAuthorityAndPassword() throws Exception {
    SelfSigned tls = SelfSigned.create(folder);
    String web =
        "tls_server_config: {cert_file: '%s', key_file: '%s'}\nbasic_auth_users: {ops: '%s'}"
            .formatted(tls.certificate(), tls.key(), HASH);
    try (Prometheus guarded = new Prometheus(folder, "", web, openMetrics())) {
      String source = "type: prometheus, url: 'https://" + guarded.address() + "', username: ops, ";
      String trusting = source + "ca_file: '" + tls.certificate() + "', ";
      assertThat(problemWith(trusting + "password: hunter2")).isNull();
      assertThat(problemWith(trusting + "password: hunter3")).startsWith("status 401");
      assertThat(problemWith(source + "password: hunter2")).contains("certification path");
    }
  }

  private String problemWith(String source) throws IOException {
    try (SourceRig rig =
        SourceRig.of(folder, config(source, "fast", "", "e0"), START, START + 30)) {
      rig.runUntil(START + 10);
      return rig.source.status().problem();
    }
  }
}
