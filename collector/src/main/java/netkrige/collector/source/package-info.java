/** Where a daemon's slots of port rates come from. */
package netkrige.collector.source;
