/** The live routing: the state of the links, from the database that routers or files give. */
package netkrige.collector.following;
