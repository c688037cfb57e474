package netkrige.daemon.demo;

import java.util.List;
import java.util.Map;

/** The Internet2 backbone of 2009, with the links and capacities of the paper's table. */
final class Internet2 {

  record City(String name, double latitude, double longitude) {}

  /** Cable k holds the paper's links 2k + 1 and 2k + 2. The metric is roughly its length in km. */
  record CityPair(String from, String to, int capacityGbps, int metric) {}

  static final List<City> CITIES =
      List.of(
          new City("seattle", 47.61, -122.33),
          new City("los-angeles", 34.05, -118.24),
          new City("salt-lake", 40.76, -111.89),
          new City("kansas-city", 39.10, -94.58),
          new City("houston", 29.76, -95.37),
          new City("chicago", 41.88, -87.63),
          new City("atlanta", 33.75, -84.39),
          new City("washington", 38.91, -77.04),
          new City("new-york", 40.71, -74.01));

  static final List<CityPair> CABLES =
      List.of(
          new CityPair("los-angeles", "seattle", 10, 1540),
          new CityPair("seattle", "salt-lake", 10, 1130),
          new CityPair("los-angeles", "salt-lake", 10, 930),
          new CityPair("los-angeles", "houston", 10, 2210),
          new CityPair("salt-lake", "kansas-city", 10, 1490),
          new CityPair("kansas-city", "houston", 10, 1040),
          new CityPair("kansas-city", "chicago", 20, 660),
          new CityPair("houston", "atlanta", 10, 1130),
          new CityPair("chicago", "atlanta", 10, 950),
          new CityPair("chicago", "new-york", 10, 1140),
          new CityPair("chicago", "washington", 10, 960),
          new CityPair("atlanta", "washington", 10, 870),
          new CityPair("washington", "new-york", 20, 330));

  static final String EDGE_PORT = "customers";

  private Internet2() {}

  static String portTowards(String neighbour) {
    return "to-" + neighbour;
  }

  /** The network as a config, with the keys that say how some routers are polled. */
  static String yaml(Map<String, String> pollingKeys) {
    StringBuilder yaml =
        new StringBuilder("credentials:\n  demo: {version: 2c, community: demo}\nrouters:\n");
    for (City city : CITIES) {
      String keys = pollingKeys.get(city.name());
      String polling = keys == null ? "" : ", " + keys + ", edge: [" + EDGE_PORT + "]";
      yaml.append(
          "  %s: {location: [%s, %s]%s}\n"
              .formatted(city.name(), city.latitude(), city.longitude(), polling));
    }
    yaml.append("links:\n");
    for (CityPair cable : CABLES) {
      yaml.append(
          "  - {from: %s, to: %s, capacity: %sG, metric: %s, from_interface: %s, to_interface: %s}\n"
              .formatted(
                  cable.from(),
                  cable.to(),
                  cable.capacityGbps(),
                  cable.metric(),
                  portTowards(cable.to()),
                  portTowards(cable.from())));
    }
    return yaml.toString();
  }
}
