package netkrige.daemon;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OctetString;

/** A daemon with no links: its ports in the API and in the export. */
class PortsIT {
  private static final List<String> ODD_NAMES = List.of("*", "{a,b}", "(x|y)[0]\\z", "=1+2");

  @TempDir Path folder;
  private Site site;

  private JsonNode get(String query) throws Exception {
    return Loopback.json(Loopback.get(site.port, "/api/v1/" + query));
  }

  private List<String> states(String router) throws Exception {
    return get("interfaces?router=" + router).findValuesAsText("state");
  }

  @Test
  void aPlainCollectorShowsAndExportsItsPorts() throws Exception {
    AtomicInteger status = new AtomicInteger(1);
    AtomicInteger errors = new AtomicInteger();
    long startNanos = System.nanoTime();
    try (ScriptedAgent fast =
            new ScriptedAgent(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                () -> System.nanoTime() - startNanos,
                passed -> {});
        SteadyRouter slow = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8))) {
      ODD_NAMES.forEach(name -> fast.add(fast.links.size() + 1, name, 1e8));
      fast.add(5, "idle", 0);
      fast.editMib =
          mib -> {
            ScriptedAgent.put(mib, IFX + "18.1", new OctetString("<b>uplink"));
            ScriptedAgent.put(mib, IF + "14.2", new Counter32(errors.incrementAndGet()));
            ScriptedAgent.put(mib, IF + "8.5", new Integer32(status.get()));
          };
      String slowLine = "  s: {%s, interval: 4s, interfaces: [e0]}\n".formatted(slow.yaml());
      site =
          new Site(
              folder,
              """
              interval: 1s
              credentials: {lab: {version: 2c, community: public}}
              routers:
                f: {address: '127.0.0.1:%d', counter_refresh: 0s, counters: [errors], interfaces: ['*']}
              %s"""
                  .formatted(fast.port(), slowLine));
      try (Child daemon = site.start()) {
        daemon.awaitUntil(
            () ->
                states("s").equals(List.of("ok"))
                    && states("f").subList(0, 4).equals(List.of("ok", "errors", "ok", "ok")));
        assertThat(get("interfaces?search=uplink").findValuesAsText("description"))
            .containsExactly("<b>uplink");
        checkHistories();
        checkExport();

        status.set(2);
        daemon.awaitUntil(() -> states("f").get(4).equals("went_down"));

        Files.writeString(site.config, Files.readString(site.config).replace(slowLine, ""));
        daemon.signal("HUP");
        daemon.awaitUntil(() -> get("interfaces").size() == 5);
        assertThat(states("f")).endsWith("went_down");

        fast.editResponse = (request, response) -> null;
        daemon.awaitUntil(() -> states("f").stream().filter("unknown"::equals).count() == 5);
        assertThat(get("interfaces").findValuesAsText("out_bps")).containsOnly("null");
      }
    }
  }

  private List<Double> history(String router, String name, String property) throws Exception {
    String port =
        "router=" + router + "&interface=" + URLEncoder.encode(name, StandardCharsets.UTF_8);
    return get("interface-traffic?" + port + "&points=4000").findValues(property).stream()
        .filter(JsonNode::isNumber)
        .map(JsonNode::asDouble)
        .toList();
  }

  private void checkHistories() throws Exception {
    for (String name : ODD_NAMES) {
      assertThat(history("f", name, "out_bps"))
          .as(name)
          .anySatisfy(bps -> assertThat(bps).isCloseTo(2e8, withinPercentage(20)));
    }
    assertThat(history("f", ODD_NAMES.get(1), "errors_ps")).anyMatch(rate -> rate > 0);
    assertThat(history("s", "e0", "peak_out_bps"))
        .as("a slow reading fills its span")
        .hasSizeGreaterThan(1)
        .allSatisfy(bps -> assertThat(bps).isCloseTo(7e8, withinPercentage(20)));
    assertThat(Loopback.get(site.port, "/api/v1/interface-traffic?router=f&interface=e9").body())
        .contains("unknown interface 'e9' of router 'f'");
  }

  private void checkExport() throws Exception {
    Path out = folder.resolve("ports.csv");
    assertThat(Cli.run("export", "-c", site.config, "--out", out).status()).isZero();
    assertThat(Files.readAllLines(out))
        .startsWith(
            "time,router,interface,in_bps,out_bps,up,speed_bps,in_pps,out_pps,in_errors_ps,out_errors_ps,"
                + "in_discards_ps,out_discards_ps,span_seconds,age_seconds")
        .anyMatch(line -> line.matches("[^,]+Z,f,'=1\\+2,\\d+,\\d+,true,1000000000,{8}"))
        .anyMatch(
            line -> line.matches("[^,]+Z,f,\"\\{a,b}\",\\d+,\\d+,true,1000000000,,,[\\d.]+,{5}"));

    String time =
        Files.readAllLines(out).stream()
            .filter(line -> line.matches(".*Z,s,e0,\\d.*"))
            .findFirst()
            .orElseThrow()
            .split(",", -1)[0];
    Cli.run(
        "export",
        "-c",
        site.config,
        "--interfaces",
        "--router",
        "s",
        "--from",
        time,
        "--to",
        time,
        "--out",
        out);
    assertThat(Files.readAllLines(out))
        .hasSize(2)
        .last()
        .asString()
        .matches(time + ",s,e0,\\d+,\\d+,true,10000000000,{7}[\\d.]+,[-\\d.]+");
    List<String> slot = Files.readAllLines(out);
    Path last = folder.resolve("last.csv");
    Cli.run("export", site.config, "--router", "s", "--last", "1s", "--to", time, "--out", last);
    assertThat(Files.readAllLines(last)).isEqualTo(slot);
    assertThat(Cli.run("export", "-c", site.config, "--router", "z").err())
        .contains("unknown router");
    assertThat(Cli.run("export", "-c", site.config, "--to", "2001-01-01", "--out", out).err())
        .contains("no rates of ports in that range");
  }
}
