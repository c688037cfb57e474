/** Tests measured links against each other, and raises events. */
package netkrige.kriging.anomaly;
