package org.starmesh.internal.thinning;

import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.points.PointBlock;

/** A number from 0 to 1 that each point draws. The lower it is, the farther the point looks and the sooner it is kept. */
final class Lot {
    private Lot() {}

    /** Unrelated to the survey's draw, which must still be fair among the points that are kept. */
    static double of(PointBlock points, int point) {
        return PointHash.unit(PointHash.mix(~PointHash.of(points, point)));
    }
}
