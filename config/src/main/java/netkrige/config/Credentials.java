package netkrige.config;

import org.jspecify.annotations.Nullable;

/** What an SNMP agent asks for. */
public sealed interface Credentials {
  /** SNMP v1 or v2c. */
  record Community(boolean isVersion1, Secret community) implements Credentials {}

  /** SNMP v3. Privacy comes only with authentication. */
  record User(String name, @Nullable Key<Auth> auth, @Nullable Key<Privacy> privacy, String context)
      implements Credentials {}

  /** A protocol and its password. */
  record Key<P>(P protocol, Secret password) {}

  /** The hashes of SNMP v3. */
  enum Auth {
    MD5,
    SHA1,
    SHA224,
    SHA256,
    SHA384,
    SHA512
  }

  /** The ciphers of SNMP v3. Those ending in C lengthen a short key as Cisco does. */
  enum Privacy {
    DES,
    DES3,
    AES128,
    AES192,
    AES256,
    AES192C,
    AES256C
  }
}
