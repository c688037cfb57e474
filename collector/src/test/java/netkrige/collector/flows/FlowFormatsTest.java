package netkrige.collector.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each tool's way to write 8 Mbit/s from a, for a minute. The next hop says that it leaves at c,
 * and the prefix says b. {@code @} stands for the exporter, and both a and b export the flow.
 */
class FlowFormatsTest {
  private static final String NETWORK =
      """
      routers:
        a: {prefixes: [10.1.0.0/16], router_id: 10.255.0.1}
        b: {prefixes: [10.2.0.0/16], router_id: 10.255.0.2}
        c: {router_id: 10.255.0.3}
      links: [{from: a, to: b, capacity: 1G}, {from: b, to: c, capacity: 1G}]
      """;
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final String SFLOWTOOL_LINES =
      """
      CNTR,@,1,6,1000000000,1,3,5,5,0,0,0,0,0,5,5,0,0,0,0,0
      FLOW,@,1,2,020000000001,020000000002,0x0800,0,0,10.1.0.7,10.2.0.9,6,0x00,63,4000,443,0x10,1500,1482,40000
      """;

  private record Format(String name, String header, String record, Duration span, String columns) {
    String text() {
      return header + record.replace("@", "10.255.0.1") + record.replace("@", "10.255.0.2");
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Format> formats() {
    return Stream.of(
        new Format(
            "nfdump 1.6",
            "ts,te,td,sa,da,ibyt,obyt,dir,nh,nhb,ra,tr\n",
            "2026-05-04 08:00:00,2026-05-04 08:01:00,60.000,10.1.0.7,10.2.0.9,60000000,0,0,10.255.0.2,10.255.0.3,@,2026-05-04 08:01:03.120\n",
            null,
            "exporter ra; sampling none, since nfdump applies any rate that it knows; time ts, te; bytes ibyt; BGP next hop nhb."),
        new Format(
            "nfdump 1.7.5",
            "firstSeen,lastSeen,srcAddr,dstAddr,inBytes,direction,routerIP,bgpNextIP\n",
            "1777881600.250,1777881660.250,10.1.0.7,10.2.0.9,60000000,I,@,10.255.0.3\n",
            null,
            "exporter routerIP; sampling none, since nfdump applies any rate that it knows; time firstSeen, lastSeen; bytes inBytes"),
        new Format(
            "nfdump's lines of JSON",
            "",
            "{\"first\":\"2026-05-04T08:00:00.000\",\"last\":\"2026-05-04T08:01:00.000\",\"in_bytes\":60000000,\"src4_addr\":\"10.1.0.7\",\"dst4_addr\":\"10.2.0.9\",\"src_net\":\"\",\"bgp4_next_hop\":\"10.255.0.3\",\"ip4_next_hop\":\"10.255.0.2\",\"ip4_router\":\"@\"}\n",
            null,
            "exporter ip4_router"),
        new Format(
            "a spreadsheet",
            "Flows of Monday\n\nts;td;sa;da;ibyt;ra;nhb\n",
            "2026-05-04 8:00;60,0;10.1.0.7;10.2.0.9;6,00E+07;@;10.255.0.3\n",
            null,
            "time ts, td"),
        new Format(
            "goflow2",
            "",
            "{\"type\":\"NETFLOW_V9\",\"time_received_ns\":1777881663000000000,\"sampling_rate\":500,\"sampler_address\":\"@\",\"time_flow_start_ns\":1777881600000000000,\"time_flow_end_ns\":1777881660000000000,\"bytes\":120000,\"src_net\":\"0.0.0.0/0\",\"src_addr\":\"10.1.0.7\",\"dst_addr\":\"10.2.0.9\",\"next_hop\":\"10.255.0.2\",\"dst_net\":\"0.0.0.0/0\",\"bgp_next_hop\":\"10.255.0.3\",\"as_path\":[64500]}\n",
            null,
            "exporter sampler_address; sampling sampling_rate; time time_flow_start_ns, time_flow_end_ns; bytes bytes"),
        new Format(
            "goflow2 as text",
            "",
            "type=IPFIX time_received_ns=2026-05-04T08:01:03.5Z sampling_rate=500 sampler_address=@ time_flow_start_ns=1777881600000000000 time_flow_end_ns=1777881660000000000 bytes=120000 src_addr=10.1.0.7 dst_addr=10.2.0.9 src_mac=02:00:00:00:00:01 next_hop= bgp_next_hop=10.255.0.3 as_path=[]\n",
            null,
            "exporter sampler_address"),
        new Format(
            "goflow2 1.x",
            "",
            "{\"Type\":\"IPFIX\",\"TimeReceived\":1777881663,\"SamplingRate\":500,\"FlowDirection\":0,\"SamplerAddress\":\"@\",\"TimeFlowStart\":1777881600,\"TimeFlowEnd\":1777881661,\"TimeFlowStartMs\":1777881600900,\"TimeFlowEndMs\":1777881660900,\"Bytes\":120000,\"SrcAddr\":\"10.1.0.7\",\"DstAddr\":\"10.2.0.9\",\"BgpNextHop\":[10,255,0,3],\"SrcNet\":16,\"DstNet\":16}\n",
            null,
            "time TimeFlowStartMs, TimeFlowEndMs"),
        new Format(
            "Akvorado",
            "TimeReceived\tSamplingRate\tExporterAddress\tSrcAddr\tDstAddr\tNextHop\tBytes\n",
            "2026-05-04 08:00:00\t500\t::ffff:@\t::ffff:10.1.0.7\t::ffff:10.2.0.9\t::ffff:10.255.0.3\t120000\n",
            MINUTE,
            "exporter ExporterAddress; sampling SamplingRate; time TimeReceived; bytes Bytes; BGP next hop NextHop."),
        new Format(
            "sflowtool -J",
            "",
            """
            {
             "datagramSourceIP":"192.0.2.1", "unixSecondsUTC":"1777881600", "localtime":"2026-05-04T10:00:00+0200", "agent":"@",
             "samples":[
              {"sampleType":"COUNTERSSAMPLE","elements":[{"ifInOctets":"5"}]},
              {"sampleType":"DISCARD","elements":[{"sampledPacketSize":"900","srcIP":"10.1.0.7","dstIP":"10.2.0.9"}]},
              {"sampleType":"FLOWSAMPLE","meanSkipCount":"40000","elements":[{"nextHop":"10.255.0.2"},{"bgp_nexthop":"10.255.0.3"},{"sampledPacketSize":"1000","srcIP":"10.1.0.7","dstIP":"10.2.0.9"}]},
              {"sampleType":"FLOWSAMPLE","meanSkipCount":"40000","elements":[{"bgp_nexthop":"10.255.0.3"},{"sampledPacketSize":"500","srcIP":"10.1.0.7","dstIP":"10.2.0.9"}]}
             ]
            }
            """,
            MINUTE,
            "exporter agent; sampling meanSkipCount; time unixSecondsUTC; bytes sampledPacketSize"),
        new Format(
            "sflowtool",
            "",
            """
            startDatagram =================================
            unixSecondsUTC 1777881600
            agent @
            startSample ----------------------
            sampleType COUNTERSSAMPLE
            endSample   ----------------------
            startSample ----------------------
            meanSkipCount 40000
            sampledPacketSize 1500
            srcIP 10.1.0.7
            dstIP 10.2.0.9
            nextHop 10.255.0.2
            bgp_nexthop 10.255.0.3
            endSample   ----------------------
            endDatagram   =================================
            """,
            MINUTE,
            "exporter agent; sampling meanSkipCount"));
  }

  private static Surveys survey(String text, Duration span) throws IOException {
    return Surveys.of(Surveys.network(NETWORK), text, span, ZoneOffset.UTC);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void countsTheFlowOnceAndNamesItsColumns(Format format) throws IOException {
    String text = format.text();
    assertThat(survey(text, format.span).report())
        .contains("skipped 0 bad", "50.0% repeat", format.columns)
        .doesNotContain("Warning");
    for (String variant :
        List.of(
            text,
            "\n" + text + "\n",
            text.strip(),
            text.replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            text.toUpperCase(Locale.ROOT),
            text.toLowerCase(Locale.ROOT))) {
      assertThat(survey(variant, format.span).demands()).as(variant).containsExactly("a>c=8000000");
    }
  }

  @Test
  void theNextHopOfGoflowIsTheNeighbourAndNotTheExit() throws IOException {
    String line =
        "Type:NETFLOW_V9 TimeReceived:1777881663 SamplingRate:500 SamplerAddress:10.255.0.1 TimeFlowStart:1777881600 TimeFlowEnd:1777881660 Bytes:120000 SrcAddr:10.1.0.7 DstAddr:10.2.0.9 NextHop:10.255.0.3\n";
    assertThat(survey(line, null).demands()).containsExactly("a>b=8000000");
    assertThat(survey(line.replace("Rate:500", "Rate:0"), null).report())
        .contains("Warning: The records have a sampling rate of 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0aff0003", "00000000000000000000ffff0aff0003"})
  void aNextHopMayBeHexadecimal(String nextHop) throws IOException {
    String text = "ts,te,sa,da,ibyt,nhb\n1777881600,1777881608,10.1.0.7,10.2.0.9,5," + nextHop;
    assertThat(survey(text, null).demands()).containsExactly("a>c=5");
  }

  @Test
  void networksWithoutMasksAreNoAddresses() throws IOException {
    String text = "SRC_NET,DST_NET,BYTES\n0.0.0.0,0.0.0.0,5\n10.1.0.0,0.0.0.0,5\n";
    assertThat(survey(text, MINUTE).report()).contains("Read 1 records", "skipped 1 bad");
  }

  @Test
  void saysWhenNfdumpHasNotScaledARecord() throws IOException {
    String text =
        "{\"sampled\":0,\"first\":1777881600,\"last\":1777881608,\"src4_addr\":\"10.1.0.7\",\"dst4_addr\":\"10.2.0.9\",\"in_bytes\":5}";
    assertThat(survey(text, null).report()).contains("nfcapd -s", "no direction");
    assertThat(survey(text.replace(":0,", ":1,\"direction\":0,"), null).report())
        .doesNotContain("nfcapd -s", "no direction");
  }

  @Test
  void linesOfSflowtoolHaveNoTime() throws IOException {
    String text = SFLOWTOOL_LINES.replace("@", "10.255.0.1");
    assertThat(survey(text, null).report()).contains("Read 0 records", "sflowtool: sflowtool -j");
    Surveys spanned = survey(text, MINUTE);
    assertThat(spanned.demands()).containsExactly("a>b=8000000");
    assertThat(spanned.report()).contains("skipped 0 bad", "have no time");
  }

  @Test
  void warnsOfWhatIsAbsentAndSaysHowToExportIt() throws IOException {
    String nfdump =
        "firstSeen,duration,srcAddr,dstAddr,bytes\n2026-05-04 08:00:00.000,60.000,10.1.0.7,10.2.0.9,6000\n";
    assertThat(survey(nfdump, null).report())
        .contains("an unknown share repeat", "name no exporter", "-o 'csv:%tsr")
        .doesNotContain("no sampling rate", "pmacct");
    String akvorado =
        "TimeReceived,ExporterAddress,SrcAddr,DstAddr,Bytes\n1777881600,10.255.0.1,10.1.0.7,10.2.0.9,6000\n";
    assertThat(survey(akvorado, MINUTE).report())
        .contains("have no sampling rate", "SELECT TimeReceived, SamplingRate")
        .doesNotContain("nfdump");
    assertThatThrownBy(() -> survey("Date first seen  Duration  Proto  Src IP Addr:Port\n", null))
        .hasMessageContainingAll("expected flow records", "nfdump -R", "sflowtool -j");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 60, 300, 3600})
  void recordsWithOnlyAnArrivalCoverTheTimeBetweenThem(int secondsApart) throws IOException {
    String rows =
        IntStream.of(3, 0, 1, 2, 4, 5, 6)
            .mapToObj(
                n ->
                    "%d,1000,10.255.0.1,10.1.0.7,10.2.0.9,%d\n"
                        .formatted(1777881600 + n * secondsApart, 1000 * secondsApart))
            .collect(Collectors.joining());
    Surveys survey =
        survey("TimeReceived,SamplingRate,ExporterAddress,SrcAddr,DstAddr,Bytes\n" + rows, null);
    assertThat(survey.demands()).containsExactly("a>b=8000000");
    assertThat(survey.report().contains("taken to cover")).isEqualTo(secondsApart > 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"60.000", "1.2 M", "60'000", "-6e3", "1e99"})
  void bytesThatMayBeGroupedOrScaledAreRefused(String bytes) throws IOException {
    String text = "ts,te,sa,da,ibyt\n1777881600,1777881660,10.1.0.7,10.2.0.9," + bytes + "\n";
    assertThat(survey(text, null).result().badRecords()).isEqualTo(1);
  }

  @Test
  void localTimesPassTheEndOfSummerTime() throws IOException {
    String rows =
        Stream.of("01:30 02:15", "02:15 02:30", "02:30 02:15", "02:15 03:00")
            .map(
                times ->
                    times.replaceAll("(\\S+) ?", "2026-10-25 $1:00,") + "10.1.0.7,10.2.0.9,9000\n")
            .collect(Collectors.joining());
    Survey.Result result =
        Surveys.of(
                Surveys.network(NETWORK),
                "ts,te,sa,da,ibyt\n" + rows,
                null,
                ZoneId.of("Europe/Berlin"))
            .result();
    assertThat(result.badRecords()).isZero();
    assertThat(result.covered()).isEqualTo(Duration.ofMinutes(150));
  }

  @Test
  void aRecordThatIsTooLongCostsOnlyItself() throws IOException {
    for (Format format : formats().filter(each -> each.record.lines().count() == 1).toList()) {
      String good = format.record.replace("@", "10.255.0.1");
      String text = format.header + good + good.replace("10.1.0.7", "7".repeat(600_000)) + good;
      Survey.Result result = survey(text, format.span).result();
      assertThat(List.of(result.records(), result.badRecords()))
          .as(format.name)
          .containsExactly(2L, 1L);
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aFileMayBeLongerThanTheBuffer(Format format) throws IOException {
    String text = format.header + format.record.replace("@", "10.255.0.1").repeat(10_000);
    Survey.Result result = survey(text.replace("\n", "\r\n"), format.span).result();
    assertThat(result.badRecords()).isZero();
    assertThat(result.placedBytes()).isEqualTo(6e11);
  }
}
