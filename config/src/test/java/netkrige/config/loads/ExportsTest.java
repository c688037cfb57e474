package netkrige.config.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportsTest extends WithExports {
  private static final List<String> THREE =
      List.of("08:00 a->b 800", "08:00 b->a 16", "08:05 a->b 2400");

  static Stream<String> exports() {
    return Stream.of(
        // Grafana
        "sep=,~\"Time\",\"a->b\",\"b->a\"~2025-06-02 08:00:00,800 Mb/s,2 MB/s~2025-06-02 08:05:00,2.40 Gbps,undefined",
        "Time,\"netkrige_link.mean {link: a->b}\",\"bps {dst=\"\"a\"\", link=\"\"b->a\"\"}\"~1748851200000,8e8,16 Mil~1748851500000,2.4e9,",
        "Time,mean a->b,b->a [kB/s],a->b upper~1748851200000000,8e8,2000,9e9~1748851500000000,2.4e9,null,9e9",
        "Series;Time;Value~a->b;2025-06-02T10:05:00+02:00;2,4 Gb/s~a->b;2025-06-02T10:00:00+02:00;8e8~b->a;2025-06-02T10:00:00+02:00;16e6",
        "Time,a->b~1748851200,8e8~1748851500,2.4e9~~Time,b->a~1748851200,16e6",
        // InfluxDB 1
        "name,time,a->b,b->a~net,29147520,8e8,16e6~net,29147525,2.4e9,",
        "name,tags,time,mean~n,\"link=b->a,src=b\",1748851200000000000,16e6~name,tags,time,mean~n,link=a->b,1748851200000000000,8e8~n,link=a->b,1748851500000000000,2.4e9",
        "name,tags,time,bps,kind,link,lower~netkrige_link,,1748851200,8e8,measured,a->b,1~netkrige_link,,1748851200,16e6,measured,b->a,1~netkrige_link,,1748851500,2.4e9,measured,a->b,1~netkrige_link,,1748851500,7e6,filled,b->a,1",
        // Flux, with the marks before and after their rates
        """
        #group,false,false,true,false,false,true,true,true
        #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,long,string,string,string
        #default,_result,,,,,,,
        ,result,table,_start,_time,_value,_field,_measurement,link
        ,,0,2025-06-01T00:00:00Z,2025-06-02T08:05:00Z,1,estimated,netkrige_link,b->a
        ,,1,2025-06-01T00:00:00Z,2025-06-02T08:05:00Z,0,estimated,netkrige_link,a->b

        #datatype,string,long,dateTime:RFC3339,double,string,string,string
        ,result,table,_time,_value,_field,_measurement,link
        ,,2,2025-06-02T08:00:00Z,16000000,bps,netkrige_link,b->a
        ,,2,2025-06-02T08:05:00Z,17000000,bps,netkrige_link,b->a
        ,,3,2025-06-02T08:00:00Z,800000000,bps,netkrige_link,a->b
        ,,3,2025-06-02T08:05:00Z,2400000000,bps,netkrige_link,a->b
        ,,4,2025-06-02T08:05:00Z,5,bps,netkrige_link,new york->a
        ,,5,2025-06-02T08:05:00Z,9,upper,netkrige_link,a->b

        #datatype,string,long,dateTime:RFC3339,string,string,string,string
        ,result,table,_time,_value,_field,_measurement,link
        ,,6,2025-06-02T08:05:00Z,virtual,kind,netkrige_link,new york->a
        """,
        ",result,table,_time,a->b,b->a~,_result,0,2025-06-02T08:00:00Z,8e8,16e6~,_result,0,2025-06-02T08:05:00Z,2.4e9,",
        // netkrige's own panel
        "Time,a->b,b->a,b->a expected lower,b->a (estimate),a->b#2 (estimate)~1748851200,8e8,16e6,1,,5~1748851500,2.4e9,0,1,0,5",
        // Cacti
        "\"Title\",\"r1 - Traffic\"~\"Vertical Label\",\"bytes per second\"~\"Start Date\",\"2025-06-02 08:00:00\"~\"Nth Percentile\",\"3\",\"|95:bits:0:max:2|\"~\"\"~\"Date\",\"a->b\",\"b->a\"~\"2025-06-02 08:00:00\",\"1e8\",\"2e6\"~\"2025-06-02 08:05:00\",\"3e8\",\"NaN\"",
        // rrdtool, whose versions differ in the meaning of start
        "     a->b     b->a~~1748851200: 8.0000000000e+08 1,6000000000e+07~1748851500: 2.4000000000e+09 -nan~",
        "<xport><meta><start>1748850900</start><end>1748851500</end><step>300</step><legend><entry>a->b</entry><entry>b-&gt;a</entry></legend></meta>~<data><row><v0>8e8</v0><v1>16e6</v1></row>~<row><v0>2.4e9</v0><v1>NaN</v1></row></data></xport>",
        "{ \"meta\": {\"start\": 1748851200, \"end\": 1748851500, \"step\": 300, \"legend\": [~\"a->b\",~\"b->a\"~]},~\"data\": [~[ 8e8, 16e6 ],~[ 2.4e9, null ]~]~}",
        "{\"meta\":{\"legend\":[\"a->b\",\"b->a\"]},\"data\":[[\"1748851200\",8e8,16e6],[\"1748851500\",2.4e9,null]]}",
        "_time,_field,a->b,b->a~1748851200,bps,8e8,16e6~1748851500,bps,2.4e9,7e6~1748851500,estimated,0,1~1748851500,ifOutErrors,7,7",
        // By hand
        "100 Gbps backbone~Date,2 June 2025~Author,NOC~time,a->b,b->a,Name~1748851200000.0,8e8,16e6,~1748851500000.0,2.4e9,,peak hour",
        "time,link,value,units~1748851200,a->b,1e8,bytes/s~1748851200,b->a,2,MB/s~1748851500,a->b,2.4,Gbit/s",
        "Date,2025-06-03~Date,Time,a->b,b->a,Checked by~2025-06-02,08:05,2.4e9,,me~2025-06-02,08:00,8e8,16e6,",
        "timestamp,link,value,unit~1748851200,a->b,800,Mbit/s~1748851200,b->a,2,MB/s~1748851500,a->b,2.4,Gbit/s");
  }

  @ParameterizedTest
  @MethodSource("exports")
  void readsEachExportInAnyEncodingAndWithAnyLineEnd(String text) throws IOException {
    assertThat(readings(text)).isEqualTo(THREE);
    for (String lineEnd : List.of("\r\n", "\r")) {
      Path path =
          Files.writeString(
              folder.resolve("wide"), text.replaceAll("[~\n]", lineEnd), StandardCharsets.UTF_16);
      LoadsFile file = LoadsFile.open(path, ROWS, FileHints.NONE, null, notes::add);
      assertThat(file.measured().stream()).containsExactly(0, 1);
      assertThat(readings(slots(file))).isEqualTo(THREE);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a->b, 7 b/s, '', 7", "a->b, 7 kb/s, '', 7000", "a->b, 4.10 Gb/s, '', 4100000000",
    "a->b, 2 Gib/s, '', 2147483648", "a->b, 1 MiB/s, '', 8388608", "a->b, 3MBps, '', 24000000",
    "a->b, 3 mbps, '', 3000000", "a->b, 3 MB, B/s, 24000000", "a->b, 3, bytes, 24",
    "a->b, 3, Mbit/s, 3000000", "a->b (KiB/s), 3, '', 24576", "a->b bytes/sec, 3, '', 24",
    "a->b_octets, 3, B/s, 24", "a->b (MB/s), 3 Mb/s, '', 3000000"
  })
  void honoursUnits(String column, String cell, String unit, double bps) {
    assertThat(slots("time," + column + "~1748851200," + cell, hints(unit)).get(0).bps()[0])
        .isEqualTo(bps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Date,Out,In~1748851200,1e8,2e6 | B/s | out=a->b | In=b->a
          Wann,Out,In (kB/s)~1748851200,8e8,2e3 | '' | Wann=time&Out=a->b | In (kB/s)=b->a
          time,Out,In,x->y~1748851200,100,16e6,1 | '' | Out=a->b (MB/s)&x->y= | In=b->a
          time,link,out_octets~1748851200,a->b,1e8~1748851200,b->a,2e6 | B/s | out_octets=bps | ''
          Time,Transit 10Gbps out,xe-0/0/1 Mbit/s~1748851200,8e8,16 | '' | Transit 10Gbps out=a->b | xe-0/0/1 Mbit/s=b->a
          o i~~1748851200: 1e8 2e6 | B/s | o=a->b | i=b->a
          time,Circuit,rate~1748851200,C1,8e8~1748851200,C2,16e6~1748851200,C3,1 | '' | Circuit=link&C1=a->b&C3= | C2=b->a
          name,tags,time,in,out~if,"host=r1,ifName=e0",1748851200,16e6,8e8~if,"host=r2,ifName=e0",1748851200,1,2 | '' | r1 e0 out=a->b | host=r1 in=b->a
          """)
  void takesOtherNames(String text, String unit, String some, String more) {
    assertThat(readings(text, hints(unit, (some + "&" + more).split("&", -1))))
        .containsExactly("08:00 a->b 800", "08:00 b->a 16");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,a->b~1748851200,3 MB | '' | '' | give --unit B/s
          time,a->b~1748851200,3 MB/S | '' | '' | give --unit B/s
          time,a->b (bytes)~1748851200,3 | '' | '' | give --unit B/s
          time,link,Bps~1748851200,a->b,3 | '' | '' | give --unit B/s
          time,ifHCOutOctets~1748851200,3 | '' | ifHCOutOctets=a->b | raw counters
          time,a->b~1748851200,3 mb/s | '' | '' | milli
          time,a->b~1748851200,3 p/s | '' | '' | the unit of a rate
          time,a->b~1748851200,3 MB/s | bit/s | '' | the file says bytes, but --unit says bits
          time,a->b (kb/s)~1748851200,3 | Mb/s | '' | --unit names another
          Traffic in MB/s~time,a->b~1748851200,3 | '' | '' | the title
          Vertical Label,packets/sec~Date,a->b~1748851200,3 | '' | '' | is no rate
          o~~1748851200: 3 | '' | o=a->b | rrdtool names no unit
          o~~1748851200: 3~17488 | B/s | o=a->b | :4: the row is cut off
          <xport><legend><entry>a->b</entry></legend><row><t>1748851200</t><v>3</v></row> | '' | '' | cut off
          time,link,bps~1748851200,a->x,3 | '' | '' | :2: column 'bps': link 'a->x': the config has no such link
          <xport><legend></legend></xport><xport><legend></legend></xport> | '' | '' | several outputs
          o~~1748851200: 4.2000000000e+08~1748851500: 4.2000000000e+0 | B/s | o=a->b | :4: the row is cut off
          time,name,value~1748851200,a->b,3~1748851200,a-b,3 | '' | '' | no such link
          time,a->b,unit~1748851200,3,NOC | '' | '' | unit 'NOC'
          time;a->b~1748851200;1,250,000~1748851500;950,000 | '' | '' | thousands or decimals
          time;a->b~1748851200;950,000~1748851500;1,250,000 | '' | '' | thousands or decimals
          Time;Value {__name__=ifHCOutOctets:rate5m, link=a->b}~1748851200;3 | '' | '' | give --unit B/s
          time,link,bps~1748851200,,3 | '' | '' | no such link
          time,link,bps,mean~1748851200,a->b,3,4 | '' | '' | also gives the rate of a->b
          time,link,bps~1748851200,a->b,3~1748851200,a->b,4 | '' | '' | :3: the time 2025-06-02T08:00:00Z comes twice for a->b
          Time,a->b,Time,b->a~1748851200,1,1748851200,2 | '' | '' | join the series by time
          start,end,link,bps~1748851200,1748851500,a->b,3 | '' | '' | --slow
          ,_time,a->b~,1748851200,3~~,error,reference~,out of memory,5 | '' | '' | :4: the query failed
          """)
  void refuses(String text, String unit, String column, String cause) {
    assertThatThrownBy(() -> readings(text, hints(unit, column)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "b->x",
        "x->y",
        "a-b",
        "a>b",
        "a_b",
        "a to b",
        "a\u2192b",
        "a->b 2",
        "a->b#3",
        "york->a",
        "new yolk a",
        "newyork-a",
        "b->x (Mb/s)"
      })
  void refusesWhatLooksLikeALink(String column) {
    assertThatThrownBy(() -> readings("time,b->a," + column + "~1748851200,1,2"))
        .hasMessageContainingAll(":1: column", "no such link");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Remarks",
        "Total",
        "CPU %",
        "Delay >5ms",
        "a->b errors",
        "95th Percentile",
        "Estimated total",
        "id"
      })
  void passesOverWhatIsNoLinkWithANote(String column) {
    assertThat(readings("time,b->a," + column + "~1748851200,1e6,x"))
        .containsExactly("08:00 b->a 1");
    assertThat(notes).singleElement().asString().contains("passed over", column);
  }

  @Test
  void takesUnmarkedRatesOfItsOwnOnlyForLinksThatTheConfigMeasures() {
    String text =
        "name,tags,time,bps~netkrige_link,link=a->b,1748851200,1e6~netkrige_link,link=b->a,1748851200,2e6";
    assertThat(readings(text)).hasSize(2);
    assertThat(notes).singleElement().asString().contains("does not mark them");
    KnownRows rows = new KnownRows(NAMES, ROWS.capacitiesBps(), BitSet.valueOf(new long[] {1}));
    assertThat(readings(slots(LoadsFile.open(file(text), rows, FileHints.NONE, null, notes::add))))
        .containsExactly("08:00 a->b 1");
    assertThat(notes.get(1)).endsWith("does not measure them: b->a");
  }

  @Test
  void aMarkWithNoLinkHoldsForItsWholeRow() {
    assertThat(
            readings(
                "name,time,a->b,kind~netkrige_link,1748851200,1e6,measured~netkrige_link,1748851500,2e6,filled"))
        .containsExactly("08:00 a->b 1");
    assertThat(notes).singleElement().asString().endsWith("marked as estimates, of a->b");
  }

  @Test
  void aMeanOfSomethingElseIsNoRate() {
    assertThat(
            readings("name,time,link,mean~errors,1748851200,a->b,1e6~traffic,1748851200,b->a,1e6"))
        .containsExactly("08:00 b->a 1");
    assertThat(readings("Time,b->a,errors.mean {link: a->b}~1748851200,1e6,1e6"))
        .containsExactly("08:00 b->a 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,link,bps~1748851200,a->b,1e6~1748851203,b->a,1e6~1748851500,a->b,1e6~1748851503,b->a,1e6 | '' | times differ
          time,a->b~1748851200,1e6 | trafic_in=b->a | has no column or series 'trafic_in'
          time,a->b~1748851200,4100 | '' | if they are not bit/s
          a->b~~1748851200: 5e8 | '' | pollers mostly store bytes
          name,tags,time,non_negative_derivative~if,link=a->b,1748851200,5e8 | '' | pollers mostly store bytes
          name,tags,time,ifHCOutOctets~if,link=a->b,1748851200,8e14 | '' | raw counters
          Time,traffic.mean {link: a->b}~1748851200,1e6 | '' | GROUP BY time()
          """)
  void notes(String text, String column, String note) {
    readings(text, hints("", column));
    assertThat(notes).singleElement().asString().contains(note);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"fra-p-01.example.net", "peak.fra", "10Gbps", "bytes", "mar 2026", "kind"})
  void aLinksOwnNameSaysNothingOfItsNumbers(String router) {
    String link = router + "->" + router + "2";
    KnownRows rows = new KnownRows(List.of(link), List.of(1e10), new BitSet());
    for (String text : List.of("time,@~1748851200,4e9", "date,link,bps~1748851200,@,4e9")) {
      Path path = file(text.replace("@", link));
      assertThat(slots(LoadsFile.open(path, rows, FileHints.NONE, null, notes::add)).get(0).bps())
          .containsExactly(4e9);
    }
    assertThat(notes).isEmpty();
  }

  @Test
  void aRowThatFollowsOnIsBeforeAnOutageAtTheEndOfSummerTime() {
    String text = "time,a->b~@01:50,1e6~@01:55,1e6~@02:00,2e6~@03:30,1e6~@03:35,1e6";
    assertThat(readings(text.replace("@", "2026-10-25 "), BERLIN)).contains("00:00 a->b 2");
  }
}
