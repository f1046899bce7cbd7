package org.starmesh.internal.format.encode;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.starmesh.internal.base.geometry.Vec;

/**
 * The attribute codec of the glTF extension {@code EXT_meshopt_compression}, and its filters. Each byte of an element is
 * stored as its difference from the element before. The reference encoder is native code, which executors may not have.
 */
public final class MeshoptVertices {
    /** The filter {@code EXPONENTIAL} has a signed mantissa of 24 bits. */
    public static final int MAX_MANTISSA = (1 << 23) - 1;

    private static final int HEADER = 0xA0;
    private static final int GROUP = 16;

    /** The elements of a block, for elements of up to 32 bytes. */
    private static final int BLOCK = 256;

    private static final int TAIL_BYTES = 32;

    private MeshoptVertices() {}

    /** Compresses at least one element of {@code stride} bytes, which is a multiple of 4 up to 32. */
    public static byte[] encode(byte[] elements, int stride) {
        int count = elements.length / stride;
        // At worst a group takes its own bytes and one more.
        ByteBuffer out = ByteBuffer.allocate(1 + (count / GROUP + 1) * (GROUP + 1) * stride + TAIL_BYTES);
        out.put((byte) HEADER);
        byte[] deltas = new byte[BLOCK];
        for (int first = 0; first < count; first += BLOCK) {
            int size = Math.min(BLOCK, count - first);
            int groups = (size + GROUP - 1) / GROUP;
            Arrays.fill(deltas, size, BLOCK, (byte) 0);
            for (int column = 0; column < stride; column++) {
                int modes = out.position();
                out.position(modes + (groups + 3) / 4);
                int before = elements[Math.max(0, first - 1) * stride + column];
                int any = 0;
                for (int i = 0, at = first * stride + column; i < size; i++, at += stride) {
                    int delta = (byte) (elements[at] - before);
                    before = elements[at];
                    deltas[i] = (byte) ((delta << 1) ^ (delta >> 7));
                    any |= delta;
                }
                for (int group = 0; group < groups && any != 0; group++) {
                    int mode = writeGroup(deltas, GROUP * group, out);
                    out.array()[modes + group / 4] |= (byte) (mode << (2 * (group % 4)));
                }
            }
        }
        out.position(out.position() + TAIL_BYTES - stride);
        out.put(elements, 0, stride);
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Writes 0, 2, 4 or 8 bits a delta, whichever is shortest, and returns 0, 1, 2 or 3. */
    private static int writeGroup(byte[] deltas, int from, ByteBuffer out) {
        int any = 0;
        int twoBits = GROUP / 4;
        int fourBits = GROUP / 2;
        for (int i = from; i < from + GROUP; i++) {
            int delta = deltas[i] & 0xFF;
            any |= delta;
            twoBits += isAtLeast(delta, 3);
            fourBits += isAtLeast(delta, 15);
        }
        if (any == 0) {
            return 0;
        }
        if (Math.min(twoBits, fourBits) >= GROUP) {
            out.put(deltas, from, GROUP);
            return 3;
        }
        int mode = twoBits <= fourBits ? 1 : 2;
        int bits = 1 << mode;
        // A delta that does not fit leaves all ones in its place, and follows the group as a whole byte.
        int escape = (1 << bits) - 1;
        int end = out.position() + GROUP * bits / Byte.SIZE;
        long packed = 0;
        for (int i = from; i < from + GROUP; i++) {
            int delta = deltas[i] & 0xFF;
            packed = (packed << bits) | Math.min(delta, escape);
            out.put(end, (byte) delta);
            end += isAtLeast(delta, escape);
        }
        // The last delta may have been written in vain.
        out.put(end, (byte) 0);
        if (mode == 1) {
            out.putInt((int) packed);
        } else {
            out.putLong(packed);
        }
        out.position(end);
        return mode;
    }

    /** 1 or 0, without a branch, since the deltas cannot be predicted. */
    private static int isAtLeast(int value, int bound) {
        return (bound - 1 - value) >>> 31;
    }

    /** The word that the filter {@code EXPONENTIAL} turns into the float {@code mantissa * 2^exponent}. */
    public static int exponential(int mantissa, int exponent) {
        return (exponent << 24) | (mantissa & 0xFF_FFFF);
    }

    /** The little-endian word that the filter {@code OCTAHEDRAL} turns into a unit vector of bytes. No direction gives +z. */
    public static int octahedral(Vec direction) {
        double sum = Math.abs(direction.x()) + Math.abs(direction.y()) + Math.abs(direction.z());
        double x = sum > 0 ? direction.x() / sum : 0;
        double y = sum > 0 ? direction.y() / sum : 0;
        double u = direction.z() >= 0 ? x : Math.copySign(1 - Math.abs(y), x);
        double v = direction.z() >= 0 ? y : Math.copySign(1 - Math.abs(x), y);
        int one = Byte.MAX_VALUE;
        return ((int) Math.rint(one * u) & 0xFF) | (((int) Math.rint(one * v) & 0xFF) << 8) | (one << 16);
    }
}
