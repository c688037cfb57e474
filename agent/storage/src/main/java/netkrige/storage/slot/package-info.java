/** A slot as blocks of floats, which is how it is stored and shipped. */
package netkrige.storage.slot;
