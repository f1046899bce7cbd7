package org.starmesh.internal.kernel.lod;

import it.unimi.dsi.fastutil.HashCommon;
import java.io.Serializable;
import org.starmesh.internal.base.geometry.Lattice;
import org.starmesh.internal.base.geometry.Vec;

/**
 * The cubes in which the vertices of one level merge. Each level doubles their side. At level 0 only equal places match.
 *
 * <p>A key begins with a hash of the block of 256 cubes a side that it lies in, so near keys can be sent to one shard.
 *
 * @param unit half the side of the cubes at level 1
 * @param step the power of two to whose multiples all coordinates are rounded
 */
public record ClusterLattice(double unit, double step, int level) implements Serializable {
    private static final int BITS_PER_AXIS = 8;

    /** Below the block's hash come a bit for shared vertices and the cube's place in the block. */
    private static final int CUBE_BITS = 1 + 3 * BITS_PER_AXIS;

    /** At level 0 so many bits hold a hash of the place. The rest always depend on the block alone. */
    private static final int PLACE_BITS = 40;

    public ClusterLattice coarser() {
        return new ClusterLattice(unit, step, level + 1);
    }

    /** Vertices that other tiles share merge only with each other, so a tile's inner vertices concern no other tile. */
    long key(Vec place, boolean shared) {
        long x = Lattice.index(place.x() / unit, level);
        long y = Lattice.index(place.y() / unit, level);
        long z = Lattice.index(place.z() / unit, level);
        long block = hash(x >> BITS_PER_AXIS, y >> BITS_PER_AXIS, z >> BITS_PER_AXIS);
        if (level == 0) {
            return (block >>> PLACE_BITS << PLACE_BITS) | (hash(place) >>> (Long.SIZE - PLACE_BITS));
        }
        long mask = (1 << BITS_PER_AXIS) - 1;
        long cube = ((x & mask) << (2 * BITS_PER_AXIS)) | ((y & mask) << BITS_PER_AXIS) | (z & mask);
        return (block >>> CUBE_BITS << CUBE_BITS) | (cube << 1) | (shared ? 1 : 0);
    }

    /** To multiples of the step. The sum turns a negative zero into a positive one, so that equal places have equal bits. */
    Vec rounded(Vec place) {
        Vec steps = place.times(1 / step);
        return new Vec(Math.rint(steps.x()), Math.rint(steps.y()), Math.rint(steps.z()))
                .times(step)
                .plus(Vec.ZERO);
    }

    /** The same for all places in one cube of this side. A side of 0 leaves each place alone. */
    static long cubeHash(Vec place, double side) {
        return side == 0
                ? hash(place)
                : hash(
                        Lattice.index(place.x() / side, 0),
                        Lattice.index(place.y() / side, 0),
                        Lattice.index(place.z() / side, 0));
    }

    /** One of {@code count} shards, the same for all keys of a block. */
    static int shardOf(long key, int count) {
        return (int) ((key >>> PLACE_BITS) % count);
    }

    static long hash(Vec place) {
        return hash(
                Double.doubleToLongBits(place.x()),
                Double.doubleToLongBits(place.y()),
                Double.doubleToLongBits(place.z()));
    }

    private static long hash(long x, long y, long z) {
        return HashCommon.murmurHash3(HashCommon.murmurHash3(HashCommon.murmurHash3(x) + y) + z);
    }
}
