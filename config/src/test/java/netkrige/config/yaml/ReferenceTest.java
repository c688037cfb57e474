package netkrige.config.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the JSON Schema and the docs' reference to the keys that the readers take. */
class ReferenceTest {
  private static final Path ROOT = Path.of(System.getProperty("netkrige.root"));
  private static final Path SCHEMA = ROOT.resolve("config/netkrige.schema.json");

  /** It opens every section, and a section asks for all of its keys. */
  private static final String EVERY_SECTION =
      """
      credentials: {NAME: {version: 3, user: u}}
      routers: {NAME: {address: 127.0.0.1}, NAME2: {}}
      links: [{from: NAME, to: NAME2, capacity: 1G}]
      sources: {NAME: {type: prometheus, url: 'http://127.0.0.1'}, NAME2: {type: telegraf}}
      routes: [{path: [NAME, NAME2]}]
      silence: [{type: port_speed, subject: NAME}]
      influxdb: {url: 'http://127.0.0.1', telegraf: {}}
      http: {tls: {cert_file: c, key_file: k}}
      """;

  @TempDir Path folder;

  private Set<String> readersKeys() throws IOException {
    Diagnostics diagnostics = new Diagnostics();
    ConfigFile.read(
        Files.writeString(folder.resolve("n.yaml"), EVERY_SECTION), Map.of(), diagnostics);
    List<String> keys =
        diagnostics.sections.stream()
            .flatMap(section -> section.asked.stream().map(name -> Section.join(section.key, name)))
            .map(key -> key.replaceAll("NAME2?", "*").replace("[1]", "[]"))
            .toList();
    return keys.stream()
        .filter(
            key ->
                keys.stream()
                    .noneMatch(other -> other.startsWith(key + ".") || other.startsWith(key + "[")))
        .collect(Collectors.toSet());
  }

  private static Stream<String> keysOf(JsonNode schema, String path) {
    if (schema.has("properties")) {
      return schema
          .get("properties")
          .propertyStream()
          .flatMap(each -> keysOf(each.getValue(), Section.join(path, each.getKey())));
    }
    if (schema.path("additionalProperties").isObject()) {
      return keysOf(schema.get("additionalProperties"), path + ".*");
    }
    return schema.path("items").has("properties")
        ? keysOf(schema.get("items"), path + "[]")
        : Stream.of(path);
  }

  @Test
  void theSchemaHasExactlyTheKeysOfTheCode() throws IOException {
    assertThat(keysOf(new ObjectMapper().readTree(SCHEMA.toFile()), ""))
        .containsExactlyInAnyOrderElementsOf(readersKeys());
  }

  @Test
  void theDocsHaveExactlyTheKeysOfTheCode() throws IOException {
    String reference =
        Files.readString(ROOT.resolve("docs/configuration.md")).split("## Keys", -1)[1];
    assertThat(
            Pattern.compile("(?m)^\\| `([^`]+)`")
                .matcher(reference)
                .results()
                .map(match -> match.group(1)))
        .containsExactlyInAnyOrderElementsOf(readersKeys());
  }

  @Test
  void theSchemaTakesOurExamplesAndRefusesMistakes() throws IOException {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(Files.readString(SCHEMA));
    for (String example : List.of("config/examples", "packaging/etc", "packaging/docker")) {
      assertThat(
              schema.validate(
                  Files.readString(ROOT.resolve(example).resolve("netkrige.yaml")),
                  InputFormat.YAML))
          .isEmpty();
    }
    assertThat(schema.validate(EVERY_SECTION, InputFormat.YAML)).isEmpty();
    assertThat(
            schema.validate(
                "{intervall: 10s, links: [{from: a, to: b}], routers: {a: {retries: 11}}}",
                InputFormat.YAML))
        .hasSize(3);
  }

  @Test
  void theEnvironmentFileWinsAndItsMistakesAreNotQuoted() throws IOException {
    Path config =
        Files.writeString(folder.resolve("n.yaml"), "routers: {a: {}}\nhttp: {token: '${TOKEN}'}");
    Files.writeString(folder.resolve("netkrige.env"), "# comment\r\nexport TOKEN=\"a=b#c\"\r\n");
    assertThat(ConfigFile.read(config, Map.of("TOKEN", "old")).http().token().reveal())
        .isEqualTo("a=b#c");

    Files.writeString(folder.resolve("netkrige.env"), "TOKEN=x\nhunter2\n");
    assertThatThrownBy(() -> ConfigFile.read(config, Map.of()))
        .hasMessageEndingWith("netkrige.env:2: expected NAME=value");
  }
}
