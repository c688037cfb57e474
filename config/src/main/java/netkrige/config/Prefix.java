package netkrige.config;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.StringJoiner;

/**
 * An IPv4 or IPv6 network, or one address. The bits are left-aligned in two longs, and those past
 * the length are zero.
 */
public record Prefix(boolean isIpv6, long high, long low, int length) {
  /** Reads {@code 10.0.0.0/8}, {@code 2001:db8::/32} or a bare address. Never asks DNS. */
  public static Prefix parse(String text) {
    int slash = text.indexOf('/');
    Prefix address = address(slash < 0 ? text : text.substring(0, slash));
    if (slash < 0) {
      return address;
    }
    String length = text.substring(slash + 1);
    if (!length.matches("\\d{1,3}") || Integer.parseInt(length) > address.length) {
      throw new IllegalArgumentException("expected a prefix length from 0 to " + address.length);
    }
    return address.shortened(Integer.parseInt(length));
  }

  /** Reads one address. An IPv4 address in IPv6 form counts as IPv4. */
  public static Prefix address(String text) {
    if (text.indexOf(':') < 0) {
      return ipv4(parseIpv4(text));
    }
    try {
      // In brackets, text is never taken for a host name.
      ByteBuffer bytes = ByteBuffer.wrap(InetAddress.getByName("[" + text + "]").getAddress());
      return bytes.remaining() == Integer.BYTES
          ? ipv4(bytes.getInt())
          : new Prefix(true, bytes.getLong(), bytes.getLong(), 128);
    } catch (UnknownHostException e) {
      throw notAnAddress();
    }
  }

  /** The 32 bits of an IPv4 address. */
  public int ipv4Bits() {
    return (int) (high >> 32);
  }

  public static Prefix ipv4(int bits) {
    return new Prefix(false, (long) bits << 32, 0, 32);
  }

  private static int parseIpv4(String text) {
    int bits = 0;
    int dots = 0;
    int part = -1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.' && part >= 0) {
        bits = (bits << 8) | part;
        part = -1;
        dots++;
      } else {
        part = 10 * Math.max(0, part) + (c - '0');
        if (c < '0' || c > '9' || part > 255) {
          throw notAnAddress();
        }
      }
    }
    if (dots != 3 || part < 0) {
      throw notAnAddress();
    }
    return (bits << 8) | part;
  }

  private static IllegalArgumentException notAnAddress() {
    return new IllegalArgumentException("expected an IPv4 or IPv6 address");
  }

  /** The network of the first {@code bits} bits. */
  public Prefix shortened(int bits) {
    return new Prefix(isIpv6, high & mask(bits), low & mask(bits - 64), bits);
  }

  private static long mask(int bits) {
    return bits <= 0 ? 0 : -1L << Math.max(0, 64 - bits);
  }

  public boolean contains(Prefix other) {
    return other.length >= length && other.shortened(length).equals(this);
  }

  /** The address, with the length unless it is a single one. */
  @Override
  public String toString() {
    StringJoiner parts = new StringJoiner(isIpv6 ? ":" : ".");
    for (int i = 0; i < (isIpv6 ? 8 : 4); i++) {
      parts.add(
          isIpv6
              ? Long.toHexString(((i < 4 ? high : low) >>> (48 - 16 * (i % 4))) & 0xFFFF)
              : Long.toString((high >>> (56 - 8 * i)) & 0xFF));
    }
    return parts + (length == (isIpv6 ? 128 : 32) ? "" : "/" + length);
  }
}
