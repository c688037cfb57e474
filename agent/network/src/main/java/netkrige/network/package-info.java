/** The words that all modules share: the topology, readings, estimates, events and units. */
package netkrige.network;
