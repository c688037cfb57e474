package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code demands} on what nfdump and pmacct really write, from NetFlow sent on loopback. */
class FlowToolsIT {
  /**
   * A minute of flows: one sampled 1 in 100 and exported again downstream, one over IPv6, and one
   * to the Internet, which leaves at b and is exported there too.
   */
  private static final List<String> SURVEY =
      List.of("source,destination,mean_bps,stddev_bps", "a,b,82000,", "b,a,4000,");

  private static final int RECORDS = 5;
  private static final String CONFIG =
      DemandsCommandTest.CONFIG.replace("10.2.3.0/24", "10.2.3.0/24, 0.0.0.0/0");

  @TempDir Path folder;
  private final int port = Loopback.freeUdpPort();

  FlowToolsIT() throws IOException {}

  private void export() throws IOException {
    send("127.0.0.2", version5(6000, 0x4000 + 100));
    send("127.0.0.3", version5(600_000, 0));
    send("127.0.0.3", version9("2001:db8:b::1", "2001:db8:1::1", "::", 30_000));
    send("127.0.0.2", version9("10.1.0.1", "203.0.113.1", "127.0.0.3", 15_000));
    send("127.0.0.3", version9("10.1.0.1", "203.0.113.1", "192.0.2.1", 15_000));
  }

  private static ByteBuffer version9(String source, String destination, String nextHop, int octets)
      throws IOException {
    int size = bytes(source).length;
    boolean isIpv6 = size > 4;
    int template = isIpv6 ? 256 : 257;
    ByteBuffer packet =
        ByteBuffer.allocate(76 + 3 * size)
            .putShort((short) 9)
            .putShort((short) 2)
            .putInt(100_000)
            .putInt(1_700_000_040)
            .putLong(0);
    // A template of source, destination, BGP next hop, bytes, packets, first and last, and a
    // record.
    Stream.of(
            IntStream.of(0, 36, template, 7),
            isIpv6 ? IntStream.of(27, 16, 28, 16, 63, 16) : IntStream.of(8, 4, 12, 4, 18, 4),
            IntStream.of(1, 4, 2, 4, 22, 4, 21, 4, template, 20 + 3 * size))
        .flatMapToInt(words -> words)
        .forEach(word -> packet.putShort((short) word));
    return packet
        .put(bytes(source))
        .put(bytes(destination))
        .put(bytes(nextHop))
        .putInt(octets)
        .putInt(30)
        .putInt(40_000)
        .putInt(100_000);
  }

  private static ByteBuffer version5(int octets, int sampling) throws IOException {
    ByteBuffer packet =
        ByteBuffer.allocate(72)
            .putShort((short) 5)
            .putShort((short) 1)
            .putInt(100_000)
            .putInt(1_700_000_040);
    packet
        .putShort(22, (short) sampling)
        .position(24)
        .put(bytes("10.1.0.1"))
        .put(bytes("10.2.0.1"));
    return packet
        .position(40)
        .putInt(10)
        .putInt(octets)
        .putInt(40_000)
        .putInt(100_000)
        .put(62, (byte) 17);
  }

  private static byte[] bytes(String address) throws IOException {
    return InetAddress.getAllByName(address)[0].getAddress();
  }

  private void send(String from, ByteBuffer packet) throws IOException {
    byte[] payload = new byte[packet.capacity()];
    packet.clear().get(payload);
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getByAddress(bytes(from)))) {
      socket.send(
          new DatagramPacket(payload, payload.length, InetAddress.getLoopbackAddress(), port));
    }
  }

  private boolean isListening() throws IOException {
    return Files.readString(Path.of("/proc/net/udp")).contains("0100007F:%04X ".formatted(port));
  }

  private List<String> survey(Path flows) throws IOException {
    Path out = folder.resolve("survey.csv");
    Cli result =
        Cli.run(
            "demands",
            "--config",
            Files.writeString(folder.resolve("n.yaml"), CONFIG),
            flows,
            "--out",
            out);
    assertThat(result.err())
        .as(Files.readString(flows))
        .contains("Read " + RECORDS + " records over 1m, and skipped 0 bad")
        .doesNotContain("Warning: The records name no", "default route");
    return Files.readAllLines(out);
  }

  @Test
  void readsNfdump() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    try (Child collector =
        new Child(
            folder,
            Map.of(),
            "nfcapd",
            "-w",
            "data",
            "-b",
            "127.0.0.1",
            "-p",
            Integer.toString(port),
            "-t",
            "2")) {
      collector.awaitUntil(this::isListening);
      export();
      collector.awaitUntil(() -> nfdump(data, "csv").contains("192.0.2.1"));
      collector.stop();
    }
    for (String format : List.of("csv", "json")) {
      assertThat(survey(Files.writeString(folder.resolve("flows"), nfdump(data, format))))
          .as(format)
          .isEqualTo(SURVEY);
    }
  }

  private String nfdump(Path data, String format) throws IOException {
    Child nfdump = new Child(folder, Map.of(), "nfdump", "-R", data.toString(), "-o", format);
    nfdump.exitStatus();
    return nfdump.stdout();
  }

  @ParameterizedTest
  @CsvSource({"csv, false", "json, false", "json, true"})
  void readsPmacctWhetherOrNotItScalesTheBytes(String format, boolean scales) throws IOException {
    Path flows = folder.resolve("flows");
    Files.writeString(
        folder.resolve("nfacctd.conf"),
        """
        nfacctd_ip: 127.0.0.1
        nfacctd_port: %d
        nfacctd_renormalize: %s
        plugins: print
        aggregate: peer_src_ip, peer_dst_ip, src_host, dst_host, sampling_rate, sampling_direction, timestamp_start, timestamp_end
        print_output: %s
        print_output_file: %s
        print_output_file_append: true
        print_refresh_time: 1
        """
            .formatted(port, scales, format, flows));
    try (Child collector = new Child(folder, Map.of(), "/usr/sbin/nfacctd", "-f", "nfacctd.conf")) {
      // Its socket is open before its plugin takes records.
      collector.awaitUntil(() -> collector.stderr().contains("Purging cache - END"));
      export();
      collector.awaitUntil(
          () ->
              Files.readAllLines(flows).stream().filter(line -> line.contains("127.0.0.")).count()
                  == RECORDS);
    }
    assertThat(survey(flows)).isEqualTo(SURVEY);
  }
}
