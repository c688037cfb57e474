package netkrige.collector.flows;

import static netkrige.collector.flows.FlowPart.ARRIVAL;
import static netkrige.collector.flows.FlowPart.BGP_NEXT_HOP;
import static netkrige.collector.flows.FlowPart.BYTES;
import static netkrige.collector.flows.FlowPart.DESTINATION;
import static netkrige.collector.flows.FlowPart.DIRECTION;
import static netkrige.collector.flows.FlowPart.DURATION;
import static netkrige.collector.flows.FlowPart.END;
import static netkrige.collector.flows.FlowPart.EXPORTER;
import static netkrige.collector.flows.FlowPart.SAMPLED;
import static netkrige.collector.flows.FlowPart.SAMPLING_RATE;
import static netkrige.collector.flows.FlowPart.SOURCE;
import static netkrige.collector.flows.FlowPart.START;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A flow collector whose output is read.
 *
 * @param export how to make it write all that a survey needs
 * @param names those of its fields for each part, the best first
 */
record FlowTool(String name, String export, Map<FlowPart, String> names) {
  /** It alone has scaled its bytes by the sampling rate. */
  static final FlowTool NFDUMP =
      new FlowTool(
          "nfdump",
          "nfdump -R DIR -o 'csv:%tsr,%ter,%sa,%da,%ibyt,%dir,%ra,%nhb' (before 1.7.5: -o json)",
          Map.ofEntries(
              Map.entry(SOURCE, "sa src4_addr src6_addr srcAddr srcNet"),
              Map.entry(DESTINATION, "da dst4_addr dst6_addr dstAddr dstNet"),
              Map.entry(BYTES, "ibyt inBytes bytes"),
              Map.entry(EXPORTER, "ra ip4_router ip6_router routerIP"),
              Map.entry(SAMPLED, "sampled"),
              Map.entry(BGP_NEXT_HOP, "nhb bgp4_next_hop bgp6_next_hop bgpNextIP"),
              Map.entry(DIRECTION, "dir direction"),
              Map.entry(START, "ts first t_first firstSeen"),
              Map.entry(END, "te last t_last lastSeen"),
              Map.entry(DURATION, "td duration"),
              Map.entry(ARRIVAL, "tr received t_received")));

  static final FlowTool PMACCT =
      new FlowTool(
          "pmacct",
          "print_output: csv, and aggregate: peer_src_ip, peer_dst_ip, src_host, dst_host, sampling_rate, sampling_direction, timestamp_start, timestamp_end",
          Map.of(
              SOURCE, "src_ip ip_src net_src src_net",
              DESTINATION, "dst_ip ip_dst net_dst dst_net",
              BYTES, "bytes",
              EXPORTER, "peer_src_ip peer_ip_src",
              SAMPLING_RATE, "sampling_rate",
              BGP_NEXT_HOP, "peer_dst_ip peer_ip_dst",
              DIRECTION, "sampling_direction",
              START, "timestamp_start timestamp_min stamp_inserted",
              END, "timestamp_end timestamp_max",
              ARRIVAL, "timestamp_export timestamp_arrival"));

  static final FlowTool GOFLOW =
      new FlowTool(
          "goflow",
          "goflow2 -format json, with no mapping that leaves fields out",
          Map.of(
              SOURCE, "src_addr",
              DESTINATION, "dst_addr",
              BYTES, "bytes",
              EXPORTER, "sampler_address",
              SAMPLING_RATE, "sampling_rate",
              BGP_NEXT_HOP, "bgp_next_hop",
              DIRECTION, "FlowDirection",
              START, "time_flow_start_ns TimeFlowStartMs TimeFlowStart",
              END, "time_flow_end_ns TimeFlowEndMs TimeFlowEnd",
              ARRIVAL, "time_received_ns TimeReceived"));

  static final FlowTool AKVORADO =
      new FlowTool(
          "Akvorado",
          "clickhouse-client -q 'SELECT TimeReceived, SamplingRate, ExporterAddress, SrcAddr, DstAddr, NextHop, Bytes FROM flows WHERE TimeReceived > now() - INTERVAL 1 DAY FORMAT CSVWithNames'",
          Map.of(
              SOURCE, "SrcAddr SrcNetPrefix",
              DESTINATION, "DstAddr DstNetPrefix",
              BYTES, "Bytes",
              EXPORTER, "ExporterAddress",
              SAMPLING_RATE, "SamplingRate",
              BGP_NEXT_HOP, "NextHop",
              DIRECTION, "FlowDirection",
              ARRIVAL, "TimeReceived"));

  static final FlowTool SFLOWTOOL =
      new FlowTool(
          "sflowtool",
          "sflowtool -j",
          Map.of(
              SOURCE, "srcIP srcIP6",
              DESTINATION, "dstIP dstIP6",
              BYTES, "sampledPacketSize",
              EXPORTER, "agent",
              SAMPLING_RATE, "meanSkipCount",
              BGP_NEXT_HOP, "bgp_nexthop",
              ARRIVAL, "pcapTimestamp unixSecondsUTC localtime"));

  static final List<FlowTool> ALL = List.of(NFDUMP, PMACCT, GOFLOW, AKVORADO, SFLOWTOOL);

  /** Versions of one tool differ in the case of names, and in their underscores. */
  static String comparable(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "").replace(" ", "");
  }

  List<String> namesOf(FlowPart part) {
    String all = names.get(part);
    return all == null
        ? List.of()
        : List.of(all.split(" ", -1)).stream().map(FlowTool::comparable).toList();
  }

  /** The tools that know the most of these comparable names. */
  static List<FlowTool> likeliest(Set<String> names) {
    long most = ALL.stream().mapToLong(tool -> tool.countKnown(names)).max().orElseThrow();
    return ALL.stream().filter(tool -> tool.countKnown(names) == most).toList();
  }

  private long countKnown(Set<String> others) {
    return names.keySet().stream()
        .flatMap(part -> namesOf(part).stream())
        .filter(others::contains)
        .count();
  }

  /** An indented line for each, after a line end. */
  static String exportsOf(List<FlowTool> tools) {
    return tools.stream()
        .map(tool -> "\n  " + tool.name + ": " + tool.export)
        .collect(Collectors.joining());
  }
}
