/** The local store: slots and their rollups in one SQLite file. */
package netkrige.storage.store;
