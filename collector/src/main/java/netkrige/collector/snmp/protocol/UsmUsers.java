package netkrige.collector.snmp.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import netkrige.config.Credentials;
import org.snmp4j.DirectUserTarget;
import org.snmp4j.security.AuthHMAC128SHA224;
import org.snmp4j.security.AuthHMAC192SHA256;
import org.snmp4j.security.AuthHMAC256SHA384;
import org.snmp4j.security.AuthHMAC384SHA512;
import org.snmp4j.security.AuthMD5;
import org.snmp4j.security.AuthSHA;
import org.snmp4j.security.AuthenticationProtocol;
import org.snmp4j.security.Priv3DES;
import org.snmp4j.security.PrivAES128;
import org.snmp4j.security.PrivAES192;
import org.snmp4j.security.PrivAES256;
import org.snmp4j.security.PrivDES;
import org.snmp4j.security.PrivacyProtocol;
import org.snmp4j.security.SecurityProtocols;
import org.snmp4j.security.nonstandard.PrivAES192With3DESKeyExtension;
import org.snmp4j.security.nonstandard.PrivAES256With3DESKeyExtension;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;

/** Turns the config's v3 credentials into SNMP4J's. Thread-safe. */
final class UsmUsers {
  /** Shared, since each holds a pool of ciphers. */
  private static final Map<Credentials.Privacy, PrivacyProtocol> CIPHERS =
      new ConcurrentHashMap<>();

  private UsmUsers() {}

  /** Each key hashes a megabyte (RFC 3414, A.2), so this is not for the polling thread. */
  static DirectUserTarget<UdpAddress> localized(Credentials.User user, byte[] engineId) {
    AuthenticationProtocol auth = null;
    PrivacyProtocol privacy = null;
    OctetString authKey = null;
    OctetString privacyKey = null;
    if (user.auth() != null) {
      auth = hash(user.auth().protocol());
      authKey =
          new OctetString(auth.passwordToKey(octets(user.auth().password().reveal()), engineId));
      if (user.privacy() != null) {
        privacy = CIPHERS.computeIfAbsent(user.privacy().protocol(), UsmUsers::cipher);
        OctetString password = octets(user.privacy().password().reveal());
        privacyKey =
            new OctetString(SecurityProtocols.passwordToKey(privacy, auth, password, engineId));
      }
    }
    return new DirectUserTarget<>(
        UsmEngine.ANY_ADDRESS, octets(user.name()), engineId, auth, authKey, privacy, privacyKey);
  }

  static OctetString octets(String text) {
    return new OctetString(text.getBytes(UTF_8));
  }

  private static AuthenticationProtocol hash(Credentials.Auth protocol) {
    return switch (protocol) {
      case MD5 -> new AuthMD5();
      case SHA1 -> new AuthSHA();
      case SHA224 -> new AuthHMAC128SHA224();
      case SHA256 -> new AuthHMAC192SHA256();
      case SHA384 -> new AuthHMAC256SHA384();
      case SHA512 -> new AuthHMAC384SHA512();
    };
  }

  private static PrivacyProtocol cipher(Credentials.Privacy protocol) {
    return switch (protocol) {
      case DES -> new PrivDES();
      case DES3 -> new Priv3DES();
      case AES128 -> new PrivAES128();
      case AES192 -> new PrivAES192();
      case AES256 -> new PrivAES256();
      case AES192C -> new PrivAES192With3DESKeyExtension();
      case AES256C -> new PrivAES256With3DESKeyExtension();
    };
  }
}
