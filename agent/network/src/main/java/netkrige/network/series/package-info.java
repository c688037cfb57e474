/** What is stored of links and ports, and their history over a range of time. */
package netkrige.network.series;
