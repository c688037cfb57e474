/** Turns counters into rates, whoever has read them. */
package netkrige.collector.rates;
