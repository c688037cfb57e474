/** Where slots and the saved model are kept. */
package netkrige.storage;
