package org.starmesh.internal.base.geometry;

import org.starmesh.internal.base.points.PointBlock;

/**
 * Random-looking bits that depend on a point's coordinates alone. Every tie is broken and every sample is drawn by
 * them, so that neither the row order nor the cell shows in a result.
 */
public final class PointHash {
    private PointHash() {}

    public static long of(PointBlock points, int point) {
        // Adding zero turns -0.0 into 0.0, which is the same place.
        long bits = mix(Double.doubleToRawLongBits(points.x(point) + 0.0) + 0x9E3779B97F4A7C15L);
        bits = mix(bits + Double.doubleToRawLongBits(points.y(point) + 0.0));
        return mix(bits + Double.doubleToRawLongBits(points.z(point) + 0.0));
    }

    /** A hash of a triangle that ignores the order of its corners. */
    public static long of(PointBlock points, int a, int b, int c) {
        return of(points, a) + of(points, b) + of(points, c);
    }

    /** The hash as a number from 0 to 1. */
    public static double unit(long hash) {
        return (double) (hash >>> 11) * 0x1p-53;
    }

    /** A one-to-one scramble, with the constants of SplitMix64. */
    public static long mix(long value) {
        long bits = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }

    /** The inverse of {@link #mix}. Its factors are the inverses of those, modulo 2^64. */
    public static long unmix(long mixed) {
        long bits = (mixed ^ (mixed >>> 31) ^ (mixed >>> 62)) * 0x319642B2D24D8EC3L;
        bits = (bits ^ (bits >>> 27) ^ (bits >>> 54)) * 0x96DE1B173F119089L;
        return bits ^ (bits >>> 30) ^ (bits >>> 60);
    }
}
