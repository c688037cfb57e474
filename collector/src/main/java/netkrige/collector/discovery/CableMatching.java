package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.config.Cable;
import org.jspecify.annotations.Nullable;

/** Pairs the config's cables with those that the network shows. */
final class CableMatching {
  private CableMatching() {}

  /** For each configured cable, the position of the found one that it is; -1 if there is none. */
  static int[] match(List<Cable> configured, List<Cable> found) {
    Map<Set<String>, List<Integer>> foundByRouters = byRouters(found);
    int[] matches = new int[configured.size()];
    Arrays.fill(matches, -1);
    byRouters(configured)
        .forEach(
            (routers, own) -> {
              List<Integer> free = new ArrayList<>(foundByRouters.getOrDefault(routers, List.of()));
              // With one of them down, a cable that says which it is must not take another's place.
              boolean isNoneDown = free.size() >= own.size();
              List<BiPredicate<Cable, Cable>> likenesses =
                  List.of(
                      (mine, other) -> share(mine, other, Cable.End::address),
                      (mine, other) -> share(mine, other, Cable.End::port),
                      (mine, other) ->
                          (isNoneDown || isAnonymous(mine))
                              && share(mine, other, Cable.End::metric),
                      (mine, other) -> isNoneDown || isAnonymous(mine));
              for (BiPredicate<Cable, Cable> likeness : likenesses) {
                for (int position : own) {
                  Cable mine = configured.get(position);
                  for (int i = 0; i < free.size() && matches[position] < 0; i++) {
                    if (likeness.test(mine, facing(found.get(free.get(i)), mine))) {
                      matches[position] = free.remove(i);
                    }
                  }
                }
              }
            });
    return matches;
  }

  private static Map<Set<String>, List<Integer>> byRouters(List<Cable> cables) {
    return IntStream.range(0, cables.size())
        .boxed()
        .collect(Collectors.groupingBy(i -> cables.get(i).routers()));
  }

  private static boolean share(
      Cable mine, Cable other, Function<Cable.End, @Nullable Object> fact) {
    Object near = fact.apply(mine.from());
    Object far = fact.apply(mine.to());
    return (near != null && near.equals(fact.apply(other.from())))
        || (far != null && far.equals(fact.apply(other.to())));
  }

  private static boolean isAnonymous(Cable cable) {
    return cable.from().address() == null && cable.to().address() == null;
  }

  /** The cable, turned so that it starts where the model does. */
  static Cable facing(Cable cable, Cable model) {
    return cable.from().router().equals(model.from().router()) ? cable : cable.reversed();
  }
}
