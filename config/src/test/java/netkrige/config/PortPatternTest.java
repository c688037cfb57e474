package netkrige.config;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class PortPatternTest {
  @Property(seed = "1")
  void agreesWithARegularExpression(
      @ForAll @Chars({'a', 'b', '*', '?'}) @StringLength(max = 6) String pattern,
      @ForAll @Chars({'a', 'b'}) @StringLength(max = 7) String name) {
    assertThat(new PortPattern(pattern).matches(name))
        .isEqualTo(name.matches(pattern.replace('?', '.').replace("*", ".*")));
  }
}
