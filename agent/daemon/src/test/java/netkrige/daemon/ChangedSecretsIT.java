package netkrige.daemon;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reload takes new credentials and certificates. */
class ChangedSecretsIT {
  @TempDir Path folder;

  @Test
  void anEstimatorReadsAndWritesWithANewPassword() throws Exception {
    try (Influxd influxd = new Influxd(folder, "auth-enabled = true");
        SteadyRouter router = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8))) {
      influxd.series("", "CREATE USER admin WITH PASSWORD 'right-word' WITH ALL PRIVILEGES");
      String yaml =
          """
          interval: 1s
          credentials: {lab: {version: 2c, community: public}}
          routers: {a: {%s}, b: {}}
          links: [{from: a, to: b, from_interface: e0, capacity: 10G}]
          influxdb: {url: '%s', username: admin, password: right-word}
          """
              .formatted(router.yaml(), influxd.url());
      Site site = new Site(folder, yaml.replace("right-word", "wrong-word"));
      try (Child collector = new Site(folder, yaml).start("--role", "collector");
          Child estimator = site.start("--role", "estimator")) {
        estimator.awaitUntil(() -> site.check("slots").get("detail").asText().contains("401"));
        site.configure(yaml);
        estimator.signal("HUP");
        estimator.awaitUntil(
            () -> site.metric("netkrige_influxdb_points_total{outcome=\"written\"}") > 0);
        assertThat(site.metric("netkrige_config_restart_needed")).isZero();
        assertThat(estimator.stderr() + collector.stderr()).doesNotContain("-word");
      }
    }
  }

  @Test
  void aCertificateThatIsRenewedInPlaceIsServedOnceItsKeyIsToo() throws Exception {
    SelfSigned old = SelfSigned.create(folder);
    SelfSigned renewed = SelfSigned.create(folder);
    Site site = new Site(folder, "");
    Files.writeString(
        site.config,
        "routers: {a: {}}\nhttp: {listen: '127.0.0.1:%d', tls: {cert_file: '%s', key_file: '%s'}}"
            .formatted(site.port, old.certificate(), old.key()));
    try (Child daemon = site.start()) {
      daemon.awaitUntil(() -> status(site, old) == 200);
      Files.copy(renewed.certificate(), old.certificate(), REPLACE_EXISTING);
      daemon.signal("HUP");
      daemon.awaitUntil(() -> daemon.stderr().contains("http.tls"));
      assertThat(status(site, old)).isEqualTo(200);
      Files.copy(renewed.key(), old.key(), REPLACE_EXISTING);
      daemon.signal("HUP");
      daemon.awaitUntil(() -> status(site, renewed) == 200);
    }
  }

  private static int status(Site site, SelfSigned trusted) throws Exception {
    URI url = URI.create("https://127.0.0.1:" + site.port + "/healthz");
    return HttpClient.newBuilder()
        .sslContext(trusted.trustingContext())
        .build()
        .send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
