package netkrige.collector.snmp.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import netkrige.config.Credentials;
import netkrige.config.Secret;
import org.jspecify.annotations.Nullable;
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
import org.snmp4j.security.nonstandard.PrivAES192With3DESKeyExtension;
import org.snmp4j.security.nonstandard.PrivAES256With3DESKeyExtension;
import org.snmp4j.smi.OctetString;

/**
 * The protocols and keys of one SNMP v3 user. Turning a password into a key hashes a megabyte (RFC
 * 3414, A.2), so that is done once for all agents, and only the cheap last step for each.
 */
final class UserKeys {
  private static final int STRETCHED_BYTES = 1 << 20;

  final AuthenticationProtocol auth;
  final @Nullable PrivacyProtocol privacy;
  private final byte[] authMaster;
  private final byte[] privacyMaster;

  UserKeys(
      Credentials.Key<Credentials.Auth> authKey,
      Credentials.@Nullable Key<Credentials.Privacy> privacyKey) {
    auth =
        switch (authKey.protocol()) {
          case MD5 -> new AuthMD5();
          case SHA1 -> new AuthSHA();
          case SHA224 -> new AuthHMAC128SHA224();
          case SHA256 -> new AuthHMAC192SHA256();
          case SHA384 -> new AuthHMAC256SHA384();
          case SHA512 -> new AuthHMAC384SHA512();
        };
    privacy = privacyKey == null ? null : cipher(privacyKey.protocol());
    authMaster = auth.hash(stretch(authKey.password()));
    privacyMaster = privacyKey == null ? new byte[0] : auth.hash(stretch(privacyKey.password()));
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

  private static byte[] stretch(Secret password) {
    byte[] text = password.reveal().getBytes(UTF_8);
    byte[] stretched = new byte[STRETCHED_BYTES];
    for (int i = 0; i < stretched.length; i++) {
      stretched[i] = text[i % text.length];
    }
    return stretched;
  }

  byte[] authKey(byte[] engineId) {
    return localize(authMaster, engineId);
  }

  byte[] privacyKey(byte[] engineId) {
    if (privacy == null) {
      return privacyMaster;
    }
    byte[] key = localize(privacyMaster, engineId);
    if (key.length < privacy.getMinKeyLength()) {
      // Neither way of lengthening a key uses the password again.
      key = privacy.extendShortKey(key, new OctetString(), engineId, auth);
    }
    return Arrays.copyOf(key, privacy.getMaxKeyLength());
  }

  private byte[] localize(byte[] master, byte[] engineId) {
    return auth.hash(
        ByteBuffer.allocate(2 * master.length + engineId.length)
            .put(master)
            .put(engineId)
            .put(master)
            .array());
  }
}
