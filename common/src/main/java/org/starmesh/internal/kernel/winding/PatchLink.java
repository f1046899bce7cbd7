package org.starmesh.internal.kernel.winding;

import java.io.Serializable;
import java.util.function.IntToLongFunction;

/**
 * Two patches that touch along one or more edges.
 *
 * @param opposed whether one must be turned over to wind like the other
 * @param penalty how little the best of the edges is trusted, from zero up
 * @param weight the edges, each counted by how flat it lies
 */
public record PatchLink(long first, long second, boolean opposed, float penalty, double weight)
        implements Serializable {
    /** The same for all links that say the same of the same patches. */
    public PatchLink kind() {
        return new PatchLink(first, second, opposed, 0, 0);
    }

    /** The same link, after the patches got other names. They must have had numbers that fit an int. */
    public PatchLink renamed(IntToLongFunction names) {
        return new PatchLink(names.applyAsLong((int) first), names.applyAsLong((int) second), opposed, penalty, weight);
    }

    public PatchLink plus(PatchLink other) {
        return new PatchLink(first, second, opposed, Math.min(penalty, other.penalty), weight + other.weight);
    }
}
